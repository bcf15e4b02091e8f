package flowshop

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/permlab/permlab/internal/cpu"
	"github.com/permlab/permlab/internal/rng"
)

// valuesByPlace evaluates an order in full with job at each place.
func valuesByPlace(p *Problem, order []int, job int) (values []int64) {
	for place := range len(order) + 1 {
		values = append(values, p.whole(slices.Insert(slices.Clone(order), place, job)))
	}
	return values
}

func TestInsertersAgreeWithEvaluate(t *testing.T) {
	r, ties := rand.New(rand.NewPCG(13, 14)), rng.Source(1)
	for i := range 300 {
		p := randomShop(r, 1+r.IntN(30), 1+r.IntN(40), 0, []int64{2, 100, 1500, 1e6, 1e10}[i%5], Makespan)
		flow := *p
		flow.objective = FlowTime
		profile := newFlowProfile(&flow)
		for _, path := range cpu.Paths() {
			restore := cpu.Use(path)
			s := newMakespanInserter(p)
			restore()
			for range 3 {
				jobs := r.Perm(p.n)
				order, job := jobs[1:1+r.IntN(p.n)], jobs[0]
				want := valuesByPlace(p, order, job)
				least := slices.Min(want)
				if place, got := s.best(order, job); got != least || place != slices.Index(want, least) {
					t.Fatalf("%v, %dx%d: got %d at %d, among %v", path, p.n, p.m, got, place, want)
				}
				if place, got := s.anyBest(&ties, order, job); got != least || want[place] != least {
					t.Fatalf("%v, %dx%d: drew %d at %d, among %v", path, p.n, p.m, got, place, want)
				}
				want = valuesByPlace(&flow, order, job)
				if place, got, _ := profile.best(unmetered{}, order, job, unbounded); got != slices.Min(want) || place != slices.Index(want, got) {
					t.Fatalf("%dx%d: got the flow time %d at %d, among %v", p.n, p.m, got, place, want)
				}
			}
		}
	}
}

// textbookInsertion is Taillard's acceleration as a plain loop. Its tables have a row
// for each place and one more.
func textbookInsertion(p *Problem, heads, tails []int64, order []int, job int) (place int, makespan int64) {
	m := p.m
	for i, j := range order {
		var end int64
		above, here := row(heads, i, m), row(heads, i+1, m)
		for k, t := range row(p.times, j, m) {
			end = max(end, above[k]) + t
			here[k] = end
		}
	}
	clear(row(tails, len(order), m))
	for i := len(order) - 1; i >= 0; i-- {
		var rest int64
		times, below, here := row(p.times, order[i], m), row(tails, i+1, m), row(tails, i, m)
		for k := len(times) - 1; k >= 0; k-- {
			rest = max(rest, below[k]) + times[k]
			here[k] = rest
		}
	}
	for i := range len(order) + 1 {
		var end, span int64
		head, tail := row(heads, i, m), row(tails, i, m)
		for k, t := range row(p.times, job, m) {
			end = max(end, head[k]) + t
			span = max(span, end+tail[k])
		}
		if i == 0 || span < makespan {
			place, makespan = i, span
		}
	}
	return place, makespan
}

func BenchmarkBestInsertion(b *testing.B) {
	for _, k := range []int{81, 111} {
		p, _ := Taillard(k, Makespan)
		jobs := rand.New(rand.NewPCG(1, 2)).Perm(p.n)
		order, job := jobs[1:], jobs[0]
		want := slices.Min(valuesByPlace(p, order, job))
		run := func(name string, best func([]int, int) (int, int64)) {
			b.Run(fmt.Sprintf("%dx%d/%s", p.n, p.m, name), func(b *testing.B) {
				for b.Loop() {
					if _, got := best(order, job); got != want {
						b.Fatalf("got %d, want %d", got, want)
					}
				}
			})
		}
		heads, tails := make([]int64, len(p.times)), make([]int64, len(p.times))
		run("textbook", func(order []int, job int) (int, int64) { return textbookInsertion(p, heads, tails, order, job) })
		for _, path := range cpu.Paths() {
			restore := cpu.Use(path)
			run(path.String(), newMakespanInserter(p).best)
			restore()
		}
	}
}
