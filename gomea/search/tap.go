package search

import (
	"context"
	"slices"
	"time"

	"github.com/permlab/permlab/internal/tap"
)

// attach hands the run to the context's tap, if it has one, and reports whether that
// now stands between the view and the problem.
func (s *Session) attach(ctx context.Context, a Algorithm, v *view) bool {
	t := tap.From[Result](ctx)
	if t == nil {
		return false
	}
	name := Name(a)
	calls := t(tap.Run[Result]{
		Calls:   tap.Calls{Evaluate: v.evaluate, Batch: v.batch},
		Elapsed: s.Elapsed, Skip: s.skip, SoFar: func() Result {
			r := s.soFar(name)
			s.addPenalty(&r)
			return r
		},
	})
	if calls != nil {
		v.evaluate, v.batch = calls.Evaluate, calls.Batch
		if v.batch == nil && !v.isConstrained() {
			s.direct = calls.Away
		}
	}
	return calls != nil
}

func (s *Session) skip(d time.Duration) {
	s.skipped.Add(int64(d))
	if s.deadline == nil {
		return
	}
	if left := s.options.Time - s.Elapsed(); left > 0 {
		s.deadline.Reset(left)
	} else {
		s.cut(TimeLimit)
	}
}

func (s *Session) soFar(algorithm string) Result {
	s.wanted.Store(true)
	s.mu.Lock()
	defer s.mu.Unlock()
	r := Result{
		Problem: s.info, Algorithm: algorithm, Seed: s.options.Seed, Stop: Interrupted,
		Best: slices.Clone(s.best), Value: s.value(), Evaluations: s.published.Evaluations, Seconds: s.Elapsed().Seconds(),
	}
	if s.best != nil && s.isRanked(s.bestCost) {
		s.setRanked(&r, s.view.leastRanked())
		r.Evaluations = max(r.Evaluations, s.rankedAt.Evaluations)
		return r
	}
	for _, p := range s.trace.points {
		if hasOrder := s.sign*p.Value >= s.bestCost; hasOrder {
			r.Trace, r.Evaluations = append(r.Trace, p), max(r.Evaluations, p.Evaluations)
		}
	}
	return r
}
