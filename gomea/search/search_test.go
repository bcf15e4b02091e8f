package search_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/permlab/permlab/gomea/linkage"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
)

// swaps keeps a random swap unless it makes the order worse.
type swaps struct{}

func (swaps) Search(s *search.Session) error {
	order := s.Rand().Perm(s.Len())
	for cost := s.Cost(order); !s.Done(); {
		i, j := s.Rand().IntN(s.Len()), s.Rand().IntN(s.Len())
		order[i], order[j] = order[j], order[i]
		if c := s.Cost(order); c <= cost {
			cost = c
		} else {
			order[i], order[j] = order[j], order[i]
		}
	}
	return nil
}

func misplaced(order []int) (count float64) {
	for position, item := range order {
		if position != item {
			count++
		}
	}
	return count
}

func ExampleSolve() {
	p := problems.Func("misplaced", 8, misplaced)
	r, err := search.Solve(context.Background(), p, swaps{}, search.Options{Target: new(0.0), Seed: 1})
	if err != nil {
		panic(err)
	}
	fmt.Println(r.Algorithm, r.Best, r.Stop)
	// Output: swaps [0 1 2 3 4 5 6 7] target
}

type script func(s *search.Session) error

func (f script) Search(s *search.Session) error { return f(s) }

var small = problems.Func("misplaced", 5, misplaced)

func solve(t *testing.T, p problems.Problem, a search.Algorithm, o search.Options) *search.Result {
	t.Helper()
	r, err := search.Solve(t.Context(), p, a, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestLimits(t *testing.T) {
	if r := solve(t, small, swaps{}, search.Options{}); r.Evaluations != search.DefaultEvaluations || r.Stop != search.EvaluationLimit {
		t.Errorf("with no budget: %v", r)
	}
	if r := solve(t, small, swaps{}, search.Options{Time: 20 * time.Millisecond}); r.Stop != search.TimeLimit || r.Seconds < 0.02 {
		t.Errorf("with a time limit: %v", r)
	}
	if r := solve(t, small, swaps{}, search.Options{Evaluations: 1, Target: new(5.0)}); r.Stop != search.TargetReached {
		t.Errorf("hitting the target with the last evaluation: %v", r)
	}
	if r := solve(t, problems.Maximize(small), swaps{}, search.Options{Target: new(5.0)}); r.Value != 5 || r.Stop != search.TargetReached {
		t.Errorf("with a target above: %v", r)
	}
	ctx, cancel := context.WithCancel(t.Context())
	r, err := search.Solve(ctx, small, swaps{}, search.Options{Time: time.Hour, Observer: func(search.Progress) { cancel() }})
	if err != nil || r.Stop != search.Interrupted || r.Value != misplaced(r.Best) {
		t.Errorf("when cancelled: %v, %v", r, err)
	}
}

func TestASearchCutShortStillReturnsAnOrder(t *testing.T) {
	r := solve(t, small, script(func(s *search.Session) error {
		for s.Spend(1) {
		}
		return nil
	}), search.Options{Evaluations: 10})
	if r.Evaluations != 10 || !slices.Equal(r.Best, problems.Identity(5)) {
		t.Errorf("got %v", r)
	}
}

type digested struct{ problems.Problem }

func (digested) Describe() problems.Info { return problems.Info{Name: "pure", Digest: "1"} }

func TestFaultsAreNamed(t *testing.T) {
	for _, c := range []struct {
		want     string
		a        search.Algorithm
		o        search.Options
		keepBest bool
	}{
		{want: "no algorithm"},
		{want: "Evaluations is -1", a: swaps{}, o: search.Options{Evaluations: -1}},
		{want: "10*time.Second", a: swaps{}, o: search.Options{Time: 10}},
		{want: "Workers is -2", a: swaps{}, o: search.Options{Workers: -2}},
		{want: "Target is NaN", a: swaps{}, o: search.Options{Target: new(math.NaN())}},
		{want: "item 1 twice", a: script(func(s *search.Session) error { s.Cost([]int{1, 1, 2, 3, 4}); return nil })},
		{want: "invalid order", a: script(func(s *search.Session) error { s.Report([]int{0}, 0); return nil })},
		{want: "the value -1", a: script(func(s *search.Session) error { s.Report(problems.Identity(5), -1); return nil })},
		{want: "more evaluations", a: script(func(s *search.Session) error { s.Count(s.Remaining() + 1); return nil })},
		{want: "gave up", keepBest: true, a: script(func(s *search.Session) error { s.Cost(problems.Identity(5)); return errors.New("gave up") })},
		{want: "search_test.go", keepBest: true, a: swaps{}, o: search.Options{Evaluations: 9, Observer: func(search.Progress) { panic("observer") }}},
	} {
		r, err := search.Solve(t.Context(), digested{small}, c.a, c.o)
		if err == nil || !strings.Contains(err.Error(), c.want) || r != nil != c.keepBest {
			t.Errorf("got %v, %v; want an error with %q", r, err, c.want)
		}
	}
}

func TestTheTraceIsBoundedAndKeepsTheFirstHit(t *testing.T) {
	const total, hit = 1_000_000, 700_001
	var last search.Progress
	r := solve(t, small, script(func(s *search.Session) error {
		for k := range total { // carries on past the target, as a block of members does
			s.Count(1)
			s.Report(problems.Identity(5), -float64(k+1))
		}
		return nil
	}), search.Options{Evaluations: total, Target: new(-float64(hit)), Observer: func(p search.Progress) { last = p }})
	if len(r.Trace) > 300 || r.Trace[0].Evaluations != 1 || r.Trace[len(r.Trace)-1].Evaluations != total {
		t.Errorf("%d points from %v to %v", len(r.Trace), r.Trace[0], r.Trace[len(r.Trace)-1])
	}
	for i, p := range r.Trace[1:] {
		if before := r.Trace[i].Evaluations; p.Value != -float64(p.Evaluations) || p.Evaluations > before+1+before/16 {
			t.Fatalf("%v follows %v", p, r.Trace[i])
		}
	}
	if !slices.ContainsFunc(r.Trace, func(p search.Point) bool { return p.Evaluations == hit }) {
		t.Error("the first hit was thinned out")
	}
	if last.Evaluations != total || last.Value != r.Value || last.Spent != 1 {
		t.Errorf("the observer last saw %+v", last)
	}
}

func TestSnapshotsAreBoundedAndSpanTheRun(t *testing.T) {
	for _, n := range []int{10, 600} {
		matrix := &linkage.Matrix{N: n, Lower: make([]float32, n*(n-1)/2)}
		r := solve(t, small, script(func(s *search.Session) error {
			for s.Cost(problems.Identity(5)); s.Spend(1000); {
				s.AddSnapshot(search.Snapshot{Dependency: matrix})
			}
			return nil
		}), search.Options{Evaluations: 1e9})
		count := len(r.Snapshots)
		if count > 64 || count < 10 || count*4*len(matrix.Lower) > 8<<20 || r.Snapshots[0].Evaluations != 1001 || r.Snapshots[count-1].Evaluations < 5e8 {
			t.Errorf("%d items: %d snapshots, the last at %d", n, count, r.Snapshots[count-1].Evaluations)
		}
	}
}
