package display

import (
	"encoding/gob"
	"errors"
	"io"
	"sync"
)

const (
	signalType  = "gonb/comm_value"
	syncAddress = "#gonbui/sync"
	ackAddress  = "#gonbui/sync_ack"
)

// content has a name of its own so that gonbui can share the stream.
type content map[string]any

type message struct {
	Data      content
	DisplayID string
}

type signal struct {
	Address string
	Value   any
}

// register gives signal the name that GoNB expects. It reports false if gonbui
// has taken that name, which gob answers with a panic.
var register = sync.OnceValue(func() (ok bool) {
	defer func() { ok = recover() == nil }()
	gob.RegisterName("github.com/janpfeifer/gonb/gonbui/protocol.CommValue", signal{})
	return
})

// Receive is the engine's side of Send. It calls show with each output read from
// in, until in ends, and acknowledges on back those that have been shown.
func Receive(in io.Reader, back io.Writer, show func(id string, b Bundle)) error {
	register()
	decoder, encoder := gob.NewDecoder(in), gob.NewEncoder(back)
	for {
		var m message
		if err := decoder.Decode(&m); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		s, ok := m.Data[signalType].(signal)
		if !ok {
			show(m.DisplayID, m.Data)
		} else if s.Address == syncAddress {
			if err := encoder.Encode(signal{ackAddress, s.Value}); err != nil {
				return err
			}
		}
	}
}
