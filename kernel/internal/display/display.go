// Package display sends rich output from a cell's process to its notebook. It
// speaks the pipe protocol of GoNB v0.11.4, which the built-in engine shares.
package display

import (
	"crypto/rand"
	"encoding/gob"
	"fmt"
	"os"
	"sync"
	"time"
)

// The variables that name the pipe to the engine, and the one back from it.
const (
	PipeVariable = "GONB_PIPE"
	BackVariable = "GONB_PIPE_BACK"
)

// A Bundle holds one output by MIME type: a string, or []byte for PNG.
type Bundle = map[string]any

// Active reports whether this process is a notebook's cell.
func Active() bool { return os.Getenv(PipeVariable) != "" }

// NewID returns a name for an output that no other output has.
func NewID() string { return "permlab-" + rand.Text() }

// Send shows b in the notebook, and returns once the engine has it. The empty id
// adds an output; any other replaces the output that was last sent with it. Send
// is safe for concurrent use, and does nothing outside a notebook.
func Send(id string, b Bundle) error {
	if !Active() {
		return nil
	}
	p, err := open()
	if err == nil {
		err = p.send(id, b)
	}
	if err != nil {
		return fmt.Errorf("display: %w", err)
	}
	return nil
}

// The engine reads one gob stream, so a process opens the pipes once.
var open = sync.OnceValues(func() (*pipe, error) {
	out, err := os.OpenFile(os.Getenv(PipeVariable), os.O_WRONLY, 0)
	if err != nil {
		return nil, err
	}
	p := &pipe{out: gob.NewEncoder(out)}
	if register() {
		back, err := os.Open(os.Getenv(BackVariable))
		if err != nil {
			return nil, err
		}
		p.back = gob.NewDecoder(back)
	}
	return p, nil
})

type pipe struct {
	mu   sync.Mutex
	out  *gob.Encoder
	back *gob.Decoder // nil if the cell imports gonbui, which then owns the way back
	sent int
}

func (p *pipe) send(id string, b Bundle) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if err := p.out.Encode(message{Data: content(b), DisplayID: id}); err != nil {
		return err
	}
	if p.back == nil {
		time.Sleep(100 * time.Millisecond)
		return nil
	}
	// GoNB drops what it has not read when the process ends, so wait for its word.
	p.sent++
	if err := p.out.Encode(message{Data: content{signalType: signal{syncAddress, p.sent}}}); err != nil {
		return err
	}
	for {
		var s signal
		if err := p.back.Decode(&s); err != nil || s.Address == ackAddress {
			return err
		}
	}
}
