package engine

import (
	"os"
	"os/exec"
	"sync"
	"time"
	"unicode/utf8"
)

// An output publishes a message under the cell that is running.
type output func(kind string, content object)

func (out output) print(stream, text string) {
	if text != "" {
		out("stream", object{"name": stream, "text": text})
	}
}

// streams forwards a program's standard output and error. Reading them on a timer
// bounds the rate of messages, however the program prints.
type streams struct {
	mu     sync.Mutex
	out    output
	pipes  []*stream
	buffer []byte
	closed bool
}

type stream struct {
	name    string
	r, w    *os.File
	partial []byte // the start of a character
	tail    []byte // the latest text
}

const (
	streamPeriod = 20 * time.Millisecond
	pipeCapacity = 1 << 20 // no pipe holds more
	tailSize     = 64 << 10
)

func newStreams(cmd *exec.Cmd, out output) (*streams, error) {
	s := &streams{out: out, buffer: make([]byte, pipeCapacity)}
	for _, name := range []string{"stdout", "stderr"} {
		r, w, err := os.Pipe()
		if err != nil {
			return nil, err
		}
		s.pipes = append(s.pipes, &stream{name: name, r: r, w: w})
	}
	cmd.Stdout, cmd.Stderr = s.pipes[0].w, s.pipes[1].w
	go func() {
		for s.after(func() {}) {
			time.Sleep(streamPeriod)
		}
	}()
	return s, nil
}

// after forwards all that has been printed and then calls f, so that text and
// displays keep their order. Once closed, it does nothing and reports false.
func (s *streams) after(f func()) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return false
	}
	for _, p := range s.pipes {
		text := append(p.partial, s.buffer[:readReady(p.r, s.buffer)]...)
		whole := len(text)
		for i := max(0, len(text)-utf8.UTFMax); i < len(text); i++ {
			if !utf8.FullRune(text[i:]) {
				whole = i
				break
			}
		}
		s.out.print(p.name, string(text[:whole]))
		p.tail = append(p.tail[max(0, len(p.tail)-tailSize):], text[:whole]...)
		p.partial = text[whole:]
	}
	f()
	return true
}

// close forwards the rest, and returns the end of standard error.
func (s *streams) close() string {
	s.after(func() {
		s.closed = true
		for _, p := range s.pipes {
			s.out.print(p.name, string(p.partial))
			p.r.Close()
			p.w.Close()
		}
	})
	return string(s.pipes[1].tail)
}
