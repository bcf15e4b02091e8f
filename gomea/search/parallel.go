package search

import (
	"runtime"
	"sync/atomic"
	"time"
)

// Parallel calls work(0) to work(n-1) at once and waits for them all. Of the
// session's methods, work may call only those that are safe for concurrent use.
// A panic in one of them makes the
// session done, and the run then fails with it; Parallel itself returns, so that
// the caller can report what the others found.
func (s *Session) Parallel(n int, work func(worker int)) {
	others := max(0, n-1)
	for len(s.helpers) < others {
		s.helpers = append(s.helpers, &helper{number: len(s.helpers) + 1})
	}
	s.helping.Add(others)
	for _, h := range s.helpers[:others] {
		if h.work = work; h.state.Swap(busy) == gone {
			go h.serve(s)
		}
	}
	s.attempt(work, 0)
	for _, h := range s.helpers[:others] {
		h.linger(busy)
	}
	s.helping.Wait()
}

func (s *Session) attempt(work func(int), worker int) {
	if err := protect(func() error { work(worker); return nil }); err != nil {
		s.fail(err)
	}
}

// A helper is a goroutine that stays for a moment after its work, in case more comes.
// Waking a thread can take as long as a small population's whole generation.
type helper struct {
	number int
	work   func(int)
	state  atomic.Int32
}

const (
	gone = iota
	idle
	busy
)

// linger polls for a short while, or until the helper leaves a state.
func (h *helper) linger(state int32) {
	for start := time.Now(); h.state.Load() == state && time.Since(start) < 500*time.Microsecond; {
		runtime.Gosched()
	}
}

func (h *helper) serve(s *Session) {
	for working := true; working; working = !h.state.CompareAndSwap(idle, gone) {
		h.workOnce(s)
		h.linger(idle)
	}
}

func (h *helper) workOnce(s *Session) {
	after := int32(gone) // if work ends the goroutine
	defer func() {
		h.state.Store(after)
		s.helping.Done()
	}()
	s.attempt(h.work, h.number)
	after = idle
}
