package search

import (
	"context"
	"math"
	"time"
)

// Progress is the state of a run, as an observer sees it.
type Progress struct {
	Evaluations int64
	// Value is the best value so far, or NaN before the first feasible order.
	Value   float64
	Elapsed time.Duration
	// Spent is the share of the budget that is used, from 0 to 1.
	Spent float64
}

const observerInterval = 100 * time.Millisecond

// watch makes the clock and ctx end the run, and feeds the observer. The function
// returned undoes that, calls the observer a last time, and returns its panic if
// it had one.
func (s *Session) watch(ctx context.Context) (release func() error) {
	if ctx.Err() != nil {
		s.cut(Interrupted)
	}
	unwatch := context.AfterFunc(ctx, func() { s.cut(Interrupted) })
	if limit := s.options.Time; limit > 0 {
		s.deadline = time.AfterFunc(limit-s.Elapsed(), func() { s.cut(TimeLimit) })
	}
	ended, observed := make(chan struct{}), make(chan error, 1)
	if s.options.Observer == nil {
		observed <- nil
	} else {
		s.published.Value = math.NaN()
		s.wanted.Store(true)
		go func() { observed <- protect(func() error { s.observe(ended); return nil }) }()
	}
	return func() error {
		unwatch()
		if s.deadline != nil {
			s.deadline.Stop()
		}
		s.publish()
		close(ended)
		return <-observed
	}
}

// publish hands the counters to the observer's goroutine, which asks for them
// through a flag so that the search takes no lock per evaluation.
func (s *Session) publish() {
	s.wanted.Store(false)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.published = Progress{Evaluations: s.evaluations, Value: s.plain(s.value())}
}

func (s *Session) observe(ended <-chan struct{}) {
	ticker := time.NewTicker(observerInterval)
	defer ticker.Stop()
	for last := false; !last; {
		select {
		case <-ended:
			last = true
		case <-ticker.C:
			s.wanted.Store(true)
			time.Sleep(observerInterval / 10)
		}
		s.mu.Lock()
		p := s.published
		s.mu.Unlock()
		p.Elapsed, p.Spent = s.Elapsed(), s.spent(p.Evaluations)
		s.options.Observer(p)
	}
}
