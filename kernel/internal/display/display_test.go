package display

import (
	"encoding/gob"
	"io"
	"reflect"
	"sync"
	"sync/atomic"
	"testing"
)

func TestSendReturnsOnlyOnceShown(t *testing.T) {
	in, out := io.Pipe()
	acks, back := io.Pipe()
	register()
	p, done := &pipe{out: gob.NewEncoder(out), back: gob.NewDecoder(acks)}, make(chan error)
	var shown sync.Map
	var count atomic.Int32
	go func() {
		done <- Receive(in, back, func(id string, b Bundle) { shown.Store(id, b); count.Add(1) })
	}()
	var wg sync.WaitGroup
	for i := range byte(50) {
		wg.Go(func() {
			id, want := NewID(), Bundle{"text/plain": "é", "image/png": []byte{i}}
			err := p.send(id, want)
			if got, _ := shown.Load(id); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("got %v, %v; want %v", got, err, want)
			}
		})
	}
	wg.Wait()
	out.Close()
	if err := <-done; err != nil || count.Load() != 50 {
		t.Errorf("%d outputs, %v", count.Load(), err)
	}
}
