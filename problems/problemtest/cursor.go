package problemtest

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/permlab/permlab/internal/rng"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/internal/shapes"
)

// checkCursor walks p's cursor through seeded moves of every shape, with limits on
// both sides of each value, and returns the first breach of the contract of
// problems.Cursor. The walk mostly descends, so that bounds come into play.
func checkCursor(p problems.Problem, incremental problems.Incremental) error {
	sign := signOf(p)
	n, random := p.Len(), rng.Source(1)
	cursor, current := incremental.NewCursor(), problems.Identity(n)
	trial, lent := make([]int, n), make([]int, n)
	changed := false
	// The cursor gets a copy that is spoilt afterwards, in case it keeps it.
	lend := func(order []int, call func()) {
		copy(lent, order)
		call()
		changed = changed || !slices.Equal(lent, order)
		clear(lent)
	}
	var value, got float64
	for step := range 1500 {
		if step%500 == 0 {
			rng.Shuffle(&random, current)
			lend(current, func() { got = cursor.Reset(lent) })
			if value = p.Evaluate(current); !same(got, value) {
				return fmt.Errorf("Reset(%v) = %v, want %v", current, got, value)
			}
		}
		copy(trial, current)
		shapes.Moves[random.IntN(len(shapes.Moves))].Apply(&random, trial)
		first, last := shapes.Span(current, trial)
		if random.IntN(4) == 0 { // the positions need not be tight
			first, last = random.IntN(first+1), last+random.IntN(n-last)
		}
		want := p.Evaluate(trial)
		limits := [...]float64{math.Inf(int(sign)), value, value, value, want, math.Nextafter(want, -sign*math.MaxFloat64), math.Inf(-int(sign))}
		limit := limits[random.IntN(len(limits))]
		lend(trial, func() { got = cursor.Try(lent, first, last, limit) })
		within := sign*want <= sign*limit
		if within && !same(got, want) || !within && sign*got <= sign*limit {
			return fmt.Errorf("step %d, from %v: Try(%v, %d, %d, %v) = %v, but the value is %v", step, current, trial, first, last, limit, got, want)
		}
		if within && (sign*want <= sign*value || random.IntN(16) == 0) {
			lend(trial, func() { cursor.Accept(lent, first, last) })
			current, trial, value = trial, current, want
		}
		if changed {
			return errors.New("it changed an order that it was given")
		}
	}
	return nil
}

func same(a, b float64) bool {
	return math.Float64bits(a) == math.Float64bits(b) || math.IsNaN(a) && math.IsNaN(b)
}
