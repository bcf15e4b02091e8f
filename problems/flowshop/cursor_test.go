package flowshop

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// randomShop has times in lo..lo+span-1.
func randomShop(r *rand.Rand, n, m int, lo, span int64, objective Objective) *Problem {
	p := &Problem{n: n, m: m, times: make([]int64, n*m), scale: 1, objective: objective}
	for i := range p.times {
		p.times[i] = lo + r.Int64N(span)
	}
	return p
}

func TestCursorAgreesWithEvaluate(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for round := range 400 {
		p := randomShop(r, 1+r.IntN(40), 1+r.IntN(9), 0, []int64{3, 100}[r.IntN(2)], []Objective{FlowTime, Makespan}[round%2])
		p.scale = []float64{1, 100}[r.IntN(2)]
		c, current := p.NewCursor(), r.Perm(p.n)
		value := c.Reset(current)
		if value != p.Evaluate(current) {
			t.Fatalf("Reset gave %v, want %v", value, p.Evaluate(current))
		}
		for range 60 {
			order, first := slices.Clone(current), r.IntN(p.n)
			last := first + r.IntN(min(p.n-first, 1+r.IntN(p.n)))
			r.Shuffle(last-first+1, func(i, j int) { order[first+i], order[first+j] = order[first+j], order[first+i] })
			want := p.Evaluate(order)
			limit := []float64{value, want, math.Nextafter(want, 0), math.Inf(1)}[r.IntN(4)]
			got := c.Try(order, first, last, limit)
			if want <= limit && got != want || want > limit && got <= limit {
				t.Fatalf("%v, limit %v: got %v, want %v", p.objective, limit, got, want)
			}
			if want <= limit && r.IntN(2) == 0 {
				c.Accept(order, first, last)
				current, value = order, want
			}
		}
	}
}
