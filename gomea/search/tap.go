package search

import (
	"context"
	"reflect"
	"slices"
	"time"

	"github.com/permlab/permlab/internal/tap"
	"github.com/permlab/permlab/problems"
)

// attach hands the run to the context's tap, if it has one.
func (s *Session) attach(ctx context.Context, a Algorithm) {
	t := tap.From[Result](ctx)
	if t == nil {
		return
	}
	name := Name(a)
	s.tapped = t(tap.Run[Result]{
		Evaluate: s.problem.Evaluate, Elapsed: s.Elapsed, Skip: s.skip,
		SoFar: func() Result { return s.soFar(name) },
	})
	// An algorithm may also call the problem directly. A function has no abilities
	// and no type that could be asked for, so a stand-in catches those calls too.
	isFunction := reflect.Indirect(reflect.ValueOf(s.problem)).Type().PkgPath() == reflect.TypeFor[problems.Info]().PkgPath()
	if s.tapped != nil && isFunction {
		s.problem = standIn{s}
	}
}

type standIn struct{ s *Session }

func (p standIn) Len() int                     { return p.s.n }
func (p standIn) Evaluate(order []int) float64 { return p.s.tapped(order) }
func (p standIn) Maximized() bool              { return p.s.info.Maximized }
func (p standIn) Describe() problems.Info      { return p.s.info }

func (s *Session) skip(d time.Duration) {
	s.skipped.Add(int64(d))
	if s.deadline == nil {
		return
	}
	if left := s.options.Time - s.Elapsed(); left > 0 {
		s.deadline.Reset(left)
	} else {
		s.halt(TimeLimit)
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
	for _, p := range s.trace.points {
		if hasOrder := s.sign*p.Value >= s.bestCost; hasOrder {
			r.Trace, r.Evaluations = append(r.Trace, p), max(r.Evaluations, p.Evaluations)
		}
	}
	return r
}
