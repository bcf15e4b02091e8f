package conform

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/flowshop"
)

// This file has the parts of the suite on what users' own problems bring.

func (s suite) constrained(t T) {
	s.Evaluations /= 4
	pairs := [][2]int{{7, 2}, {2, 0}, {9, 0}, {5, 1}, {11, 3}, {7, 0}}
	var calls atomic.Int64
	strict := problems.Precede(problems.Func("strict", 12, func(order []int) float64 {
		calls.Add(1)
		at := problems.Inverse(order)
		if slices.ContainsFunc(pairs, func(pair [2]int) bool { return at[pair[0]] > at[pair[1]] }) {
			panic(fmt.Sprint("it was asked for the infeasible order ", order))
		}
		return displacement(order)
	}), pairs)
	r := s.solve(t, strict, search.Options{Evaluations: s.Evaluations, Seed: 1})
	if calls.Load() != r.Evaluations || strict.Evaluate(r.Best) != r.Value || math.IsInf(r.Value, 0) {
		t.Fatalf("after %d calls, the result is %v with %v", calls.Load(), r, r.Best)
	}

	// The value pulls item 0 to the front, and the violation to the back.
	for _, least := range []float64{0, 2} {
		violation := func(order []int) float64 { return least + float64(max(0, 4-slices.Index(order, 0))) }
		p := problems.Constrain(problems.Func("pulled", 6, displacement), violation)
		if r := s.solve(t, p, search.Options{Evaluations: s.Evaluations, Seed: 1}); r.Violation != violation(r.Best) || r.Value != displacement(r.Best) || !s.MayStopEarly && r.Violation != least {
			t.Fatalf("the least violation is %v, but the result is %v with %v", least, r, r.Best)
		}
	}

	shop := problems.Precede(Taillard(t, 11, flowshop.FlowTime), pairs)
	s.repeats(t, shop)
	s.repeats(t, problems.Constrain(shop, func(order []int) float64 { return float64(max(0, slices.Index(order, 4)-2)) }))
}

// A batcher answers backwards, and fails in the batch that takes it past some calls.
type batcher struct {
	calls  *atomic.Int64
	failAt int64
}

var errBatch = errors.New("the batch failed")

func (batcher) Len() int               { return 14 }
func (batcher) Evaluate([]int) float64 { panic("a batch evaluator was asked for a single value") }

func (b batcher) EvaluateBatch(_ context.Context, orders [][]int, found func(int, float64)) error {
	if b.calls.Add(int64(len(orders))) > b.failAt {
		return errBatch
	}
	for i, order := range slices.Backward(orders) {
		found(i, displacement(order))
	}
	return nil
}

func (s suite) batched(t T) {
	o := search.Options{Evaluations: s.Evaluations / 4, Seed: 6}
	want := s.solve(t, problems.Func("single", 14, displacement), o)
	for o.Workers = 1; o.Workers <= 3; o.Workers += 2 {
		p := batcher{new(atomic.Int64), math.MaxInt64}
		got := s.solve(t, p, o)
		if p.calls.Load() != got.Evaluations || displacement(got.Best) != got.Value {
			t.Fatalf("after %d orders, the result is %v", p.calls.Load(), got)
		}
		if o.Workers > 1 || !s.UsesAbilities {
			Same(t, "taking batches, or the number of workers", got, want)
		}
		want = got

		p = batcher{new(atomic.Int64), got.Evaluations / 2}
		if r, err := search.Solve(t.Context(), p, s.a, o); !errors.Is(err, errBatch) || r != nil && r.Value != displacement(r.Best) || r == nil && p.failAt > 100 {
			t.Fatalf("a failed batch gave %v, %v", r, err)
		}
	}
}
