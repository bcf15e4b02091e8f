package external

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"time"
)

const (
	// glance is how often a wait for an answer looks up.
	glance = 25 * time.Millisecond
	// A program that waits for input for starved, while it owes answers, is asked for them.
	starved     = time.Second
	quickAnswer = 100 * time.Microsecond
	// shortestNap is what the system adds to any.
	shortestNap = 50 * time.Microsecond
	// longestLine is far above any number.
	longestLine = 1 << 16
	// pipeRoom is what any pipe takes without a reader.
	pipeRoom = 4096
)

// exchange sends a batch and reads its answers.
func (p *process) exchange(ctx context.Context, orders [][]int, found func(int, float64)) error {
	p.request = p.request[:0]
	for _, order := range orders {
		for _, item := range order {
			p.request = append(strconv.AppendInt(p.request, int64(item), 10), ' ')
		}
		p.request[len(p.request)-1] = '\n'
	}
	// A failure to write shows as the end of the answers, where more can be said about it.
	sent := make(chan struct{})
	send := func() {
		_, _ = p.in.Write(p.request)
		close(sent)
	}
	if len(p.request) <= pipeRoom {
		send()
	} else {
		go send() // or both sides could wait for room in a pipe
	}
	began := time.Now()
	defer func() { p.pace = min(time.Since(began)/time.Duration(len(orders)), p.pace+p.pace/8+time.Microsecond) }()
	for i := range orders {
		// Quick answers are left to gather, since waking for each would slow the program down.
		if expected := time.Duration(len(orders)-i) * p.pace * 2 / 3; len(p.answers.unread()) == 0 && p.pace < quickAnswer && expected > shortestNap {
			nap(min(expected-shortestNap, glance))
		}
		line, err := p.await(ctx)
		if err != nil {
			return err
		}
		value, err := strconv.ParseFloat(string(bytes.TrimPrefix(bytes.TrimSpace(line), []byte("\uFEFF"))), 64)
		if err != nil {
			return fmt.Errorf("answered %.80q to the order %.80s, which is no number; print only the value, with a decimal point, and all else to standard error",
				bytes.TrimSpace(line), fmt.Sprint(orders[i]))
		}
		// An extra line would make every later value that of another order.
		if i == len(orders)-1 && len(bytes.TrimSpace(p.answers.unread())) > 0 {
			return errors.New("printed more lines than it was sent orders; print only the value, and all else to standard error")
		}
		p.answered++
		found(i, value)
	}
	if len(p.request) <= pipeRoom {
		return nil
	}
	select {
	case <-sent:
		return nil
	case <-time.After(farewell):
		return errors.New("printed more lines than it has read orders")
	}
}

var errNoFlush = errors.New("kept its answers back until its input ended; it must answer each line at once and flush, as with print(value, flush=True) in Python")

// await returns the next line.
func (p *process) await(ctx context.Context) ([]byte, error) {
	if line, ok := p.answers.next(); ok {
		return line, nil
	}
	began := time.Now()
	for busyAt := began; ; {
		hadEnded := p.hasEnded()
		line, err := p.nextLine(glance)
		switch now := time.Now(); {
		case line != nil || err != nil:
			return line, err
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case hadEnded:
			return nil, io.EOF // something that it started holds its output open
		case now.Sub(began) > p.Timeout:
			if p.answersAtTheEnd() {
				return nil, errNoFlush
			}
			return nil, fmt.Errorf("gave no answer for %v, after %d answers; if an order can take that long, raise Timeout (--timeout)", p.Timeout, p.answered)
		case now.Sub(began) < starved/2 || p.inputClosed:
		case !awaitsInput(p.cmd.Process.Pid):
			busyAt = now
		case now.Sub(busyAt) > starved && p.answersAtTheEnd():
			return nil, errNoFlush
		}
	}
}

// answersAtTheEnd ends the program's input, and reports whether that brought an answer at once.
func (p *process) answersAtTheEnd() bool {
	if p.inputClosed {
		return false
	}
	p.closeInput()
	line, _ := p.nextLine(farewell)
	if line != nil {
		p.answers.buffer, p.answers.at = nil, 0 // they are no use now, and explain nothing
	}
	return line != nil
}

// nextLine returns the next line, or nil if none is complete after a while.
func (p *process) nextLine(patience time.Duration) ([]byte, error) {
	for deadline := time.Now().Add(patience); patience > 0; patience = time.Until(deadline) {
		err := p.answers.fill(func(data []byte) (int, error) { return p.read(data, patience+time.Millisecond) })
		if line, ok := p.answers.next(); ok || err != nil {
			return line, err
		}
		if len(p.answers.unread()) > longestLine {
			return nil, errors.New("printed a long text without a line end, which is no number")
		}
	}
	return nil, nil
}

// lines splits what has been read.
type lines struct {
	buffer []byte
	at     int
}

func (l *lines) unread() []byte { return l.buffer[l.at:] }

// next returns a line, which is valid until the next fill.
func (l *lines) next() (line []byte, ok bool) {
	end := bytes.IndexByte(l.unread(), '\n')
	if end < 0 {
		return nil, false
	}
	line = l.unread()[:end+1]
	l.at += end + 1
	return line, true
}

func (l *lines) fill(read func([]byte) (int, error)) error {
	if l.buffer == nil {
		l.buffer = make([]byte, 0, 2*longestLine)
	}
	kept := copy(l.buffer, l.unread())
	n, err := read(l.buffer[kept:cap(l.buffer)])
	l.buffer, l.at = l.buffer[:kept+n], 0
	return err
}
