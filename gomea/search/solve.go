// Package search is the one driver of every algorithm. It owns the budget, the
// seed, stopping, the trace and the snapshots, so that an Algorithm only searches.
package search

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"time"

	"github.com/permlab/permlab/internal/cpu"
	"github.com/permlab/permlab/problems"
)

// DefaultEvaluations is the budget of a run that has no limit on evaluations or time.
const DefaultEvaluations = 1_000_000

// An Algorithm searches a session's problem until the session is done or it
// has nothing left to try. Its exported fields are its settings, and Search
// must leave them alone. It may also have the methods
//
//	Name() string  // its label in results; default: the name of its type
//	Revision() int // raised whenever a seed's result changes, so that stored runs are not reused
type Algorithm interface {
	Search(s *Session) error
}

// Name returns an algorithm's label.
func Name(a Algorithm) string {
	if named, ok := a.(interface{ Name() string }); ok {
		return named.Name()
	}
	t := reflect.TypeOf(a)
	for t != nil && t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if t == nil || t.Name() == "" {
		return "algorithm"
	}
	return t.Name()
}

// Options says how long a run lasts and what it records. A run ends at the first
// limit that it meets.
type Options struct {
	// Evaluations is the most evaluations that the run may make. Zero means no
	// limit if Time is set, and DefaultEvaluations if not.
	Evaluations int64
	// Time is the wall-clock limit, set-up included. Zero means none. A run that
	// it ends does not repeat exactly.
	Time time.Duration
	// Target, if not nil, ends the run once a value at least as good is found.
	// Write new(1278.0).
	Target *float64
	// Seed decides every random choice.
	Seed uint64
	// Workers is the number of goroutines that may call the problem at once.
	// Zero means one. It changes the speed, never the result.
	Workers int
	// NoSnapshots turns off Result.Snapshots.
	NoSnapshots bool
	// Observer, if not nil, is called about ten times a second and once at the
	// end, from one goroutine at a time.
	Observer func(Progress)
}

func (o Options) check() error {
	switch {
	case o.Evaluations < 0:
		return fmt.Errorf("search: Evaluations is %d; it cannot be negative", o.Evaluations)
	case o.Time < 0:
		return fmt.Errorf("search: Time is %v; it cannot be negative", o.Time)
	case o.Time > 0 && o.Time < time.Microsecond:
		return fmt.Errorf("search: Time is %v; give it a unit, as in %d*time.Second", o.Time, int64(o.Time))
	case o.Workers < 0:
		return fmt.Errorf("search: Workers is %d; it cannot be negative", o.Workers)
	case o.Target != nil && math.IsNaN(*o.Target):
		return errors.New("search: Target is NaN")
	}
	return cpu.Check()
}

// Solve runs an algorithm on a problem.
//
// Cancelling ctx is no error: the result has the best order so far and says
// Interrupted. If the problem or the algorithm panics or fails, Solve returns
// the error together with the best so far, or with nil if there is none.
func Solve(ctx context.Context, p problems.Problem, a Algorithm, o Options) (*Result, error) {
	start := time.Now()
	if a == nil {
		return nil, errors.New("search: no algorithm was given")
	}
	if err := o.check(); err != nil {
		return nil, err
	}
	var s *Session
	err := protect(func() error {
		resolved, err := problems.Resolve(p)
		if err == nil {
			s = newSession(resolved, problems.Describe(p), o, start)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	release := s.watch(ctx)
	err = protect(func() error {
		stop, err := s.open(ctx, a)
		if err != nil {
			return err
		}
		defer stop()
		return s.run(a)
	})
	if failure := release(); err == nil {
		err = failure
	}
	return s.result(a, err)
}

func (s *Session) run(a Algorithm) error {
	if err := a.Search(s); err != nil {
		return err
	}
	if s.best == nil && s.evaluations < s.limit && s.failure.Load() == nil {
		// A run that is cut short during set-up still owes a complete order.
		s.evaluations++
		s.Report(problems.Identity(s.n), s.Evaluate(problems.Identity(s.n)))
	}
	if err := s.failure.Load(); err != nil {
		return *err
	}
	return nil
}

// audit checks the best order where that costs the user nothing: a problem with
// a digest or a cursor is pure, so it may be called outside the count.
func (s *Session) audit(name string) error {
	if err := problems.CheckOrder(s.best, s.n); err != nil {
		return fmt.Errorf("search: %s reported an invalid order: %w", name, err)
	}
	if s.view != nil && !s.isRanked(s.bestCost) && s.view.newChecker().violation(s.best) > 0 {
		return fmt.Errorf("search: %s reported an infeasible order as feasible", name)
	}
	if _, incremental := problems.As[problems.Incremental](s.problem); s.batches || !incremental && s.info.Digest == "" {
		return nil
	}
	if value := s.problem.Evaluate(append([]int(nil), s.best...)); value != s.value() {
		return fmt.Errorf("search: %s reported the value %v for an order that %s evaluates to %v", name, s.value(), s.info.Name, value)
	}
	return nil
}

func (s *Session) result(a Algorithm, err error) (*Result, error) {
	name := Name(a)
	if s.best == nil {
		if err == nil && s.batches && !s.hasValue.Load() {
			err = fmt.Errorf("search: the run was interrupted before %s gave a value", s.info.Name)
		} else if err == nil {
			err = fmt.Errorf("search: %s gave NaN for all %d orders tried", s.info.Name, s.evaluations)
		}
		return nil, err
	}
	r := &Result{
		Problem: s.info, Algorithm: name, Seed: s.options.Seed,
		Best: s.best, Value: s.value(), Evaluations: s.evaluations, Seconds: s.Elapsed().Seconds(),
		Stop: s.reason(), Explanation: s.explanation, Trace: s.trace.points, Snapshots: s.album.snapshots,
	}
	wrong := protect(func() error {
		wrong := s.audit(name)
		if wrong == nil && s.isRanked(s.bestCost) {
			s.setRanked(r, s.view.unrank(s.best))
		}
		if wrong == nil {
			s.addPenalty(r)
		}
		return wrong
	})
	if wrong != nil {
		return nil, errors.Join(err, wrong)
	}
	if err != nil {
		r.Stop = Failed
	}
	return r, err
}

// setRanked gives a result a best order that is in no trace.
func (s *Session) setRanked(r *Result, best outcome) {
	found := s.rankedAt
	found.Value = best.value
	r.Best, r.Value, r.Violation, r.Trace = best.order, best.value, best.violation, []Point{found}
}

// addPenalty gives a result the violation that its value already pays for, if any.
func (s *Session) addPenalty(r *Result) {
	if p, ok := problems.As[problems.Penalizer](s.given); ok && r.Best != nil {
		amount, _ := p.Violation(slices.Clone(r.Best))
		r.Violation += amount
	}
}
