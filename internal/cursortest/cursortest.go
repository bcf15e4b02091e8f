// Package cursortest checks a problem's cursor against its plain evaluation.
package cursortest

import (
	"math"
	"slices"
	"testing"

	"github.com/permlab/permlab/internal/rng"
	"github.com/permlab/permlab/problems"
)

// Check walks p's cursor through seeded moves of every shape, with limits on
// both sides of each value, and fails t at the first breach of the contract of
// problems.Cursor. The walk mostly descends, so that bounds come into play.
func Check(t testing.TB, p problems.Problem) {
	t.Helper()
	incremental, ok := problems.As[problems.Incremental](p)
	if !ok {
		t.Fatalf("%T has no cursor", p)
	}
	sign := 1.0
	if problems.IsMaximized(p) {
		sign = -1
	}
	n, random := p.Len(), rng.Source(1)
	cursor, current := incremental.NewCursor(), problems.Identity(n)
	trial, lent := make([]int, n), make([]int, n)
	// The cursor gets a copy that is spoilt afterwards, in case it keeps it.
	lend := func(order []int, call func()) {
		t.Helper()
		copy(lent, order)
		call()
		if !slices.Equal(lent, order) {
			t.Fatalf("the cursor changed its argument %v", order)
		}
		clear(lent)
	}
	var value, got float64
	for step := range 1500 {
		if step%500 == 0 {
			rng.Shuffle(&random, current)
			lend(current, func() { got = cursor.Reset(lent) })
			if value = p.Evaluate(current); !same(got, value) {
				t.Fatalf("Reset(%v) = %v, want %v", current, got, value)
			}
		}
		copy(trial, current)
		moves[random.IntN(len(moves))].apply(&random, trial)
		first, last := span(current, trial)
		if random.IntN(4) == 0 { // the positions need not be tight
			first, last = random.IntN(first+1), last+random.IntN(n-last)
		}
		want := p.Evaluate(trial)
		limits := [...]float64{math.Inf(int(sign)), value, value, value, want, math.Nextafter(want, -sign*math.MaxFloat64), math.Inf(-int(sign))}
		limit := limits[random.IntN(len(limits))]
		lend(trial, func() { got = cursor.Try(lent, first, last, limit) })
		within := sign*want <= sign*limit
		if within && !same(got, want) || !within && !(sign*got > sign*limit) {
			t.Fatalf("step %d, from %v: Try(%v, %d, %d, %v) = %v, but the value is %v", step, current, trial, first, last, limit, got, want)
		}
		if within && (sign*want <= sign*value || random.IntN(16) == 0) {
			lend(trial, func() { cursor.Accept(lent, first, last) })
			current, trial, value = trial, current, want
		}
	}
}

func same(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }

// Benchmark times Evaluate, and Try on each shape of move from a random order.
func Benchmark(b *testing.B, p problems.Problem) {
	random, current := rng.Source(1), problems.Identity(p.Len())
	rng.Shuffle(&random, current)
	cursor := p.(problems.Incremental).NewCursor()
	value := cursor.Reset(current)
	for _, move := range moves[1:] {
		var trials [256]struct {
			order       []int
			first, last int
		}
		for i := range trials {
			t := &trials[i]
			t.order = slices.Clone(current)
			move.apply(&random, t.order)
			t.first, t.last = span(current, t.order)
		}
		b.Run("Try/"+move.name, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				t := &trials[i%len(trials)]
				cursor.Try(t.order, t.first, t.last, value)
			}
		})
		if move.name == "shuffle" {
			b.Run("Evaluate", func(b *testing.B) {
				for i := 0; b.Loop(); i++ {
					p.Evaluate(trials[i%len(trials)].order)
				}
			})
		}
	}
}

// span returns the first and last positions that differ, or 0 and 0.
func span(a, b []int) (first, last int) {
	for last = len(a) - 1; last > 0 && a[last] == b[last]; last-- {
	}
	for first < last && a[first] == b[first] {
		first++
	}
	return first, last
}

var moves = []struct {
	name  string
	apply func(*rng.Source, []int)
}{
	{"none", func(*rng.Source, []int) {}},
	{"swaps", func(r *rng.Source, order []int) {
		for range 1 + r.IntN(4) {
			s := segment(r, order)
			s[0], s[len(s)-1] = s[len(s)-1], s[0]
		}
	}},
	{"insert", func(r *rng.Source, order []int) { insert(r, segment(r, order)) }},
	{"inserts", func(r *rng.Source, order []int) {
		for range 2 + r.IntN(4) {
			insert(r, segment(r, order))
		}
	}},
	{"block", func(r *rng.Source, order []int) {
		s := segment(r, order)
		rotate(s, r.IntN(len(s)))
	}},
	{"reverse", func(r *rng.Source, order []int) { slices.Reverse(segment(r, order)) }},
	{"local", func(r *rng.Source, order []int) {
		s := segment(r, order)
		rng.Shuffle(r, s[:min(len(s), 5)])
	}},
	{"shuffle", rng.Shuffle[int]},
}

func segment(r *rng.Source, order []int) []int {
	i, j := r.IntN(len(order)), r.IntN(len(order))
	return order[min(i, j) : max(i, j)+1]
}

// insert moves one end of s to the other.
func insert(r *rng.Source, s []int) { rotate(s, [2]int{1, len(s) - 1}[r.IntN(2)]) }

func rotate(s []int, k int) {
	slices.Reverse(s[:k])
	slices.Reverse(s[k:])
	slices.Reverse(s)
}
