// Package descent is the local search by swaps and insertions that HGM-EDA and DEP share.
package descent

import (
	"github.com/permlab/permlab/gomea/internal/eval"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/rng"
)

// A Descent improves orders. Each neighbour that it looks at is one evaluation.
type Descent struct {
	s      *search.Session
	walker *eval.Walker
	src    *rng.Source // nil for steepest descent
	places []int
	order  []int
	cost   float64
}

// New returns a descent. With a generator, it takes the first swap that improves, in
// a random order; without, it takes the best.
func New(s *search.Session, src *rng.Source) *Descent {
	return &Descent{s: s, walker: eval.NewWalker(s), src: src, places: make([]int, s.Len())}
}

// Run improves an evaluated order in place, and returns its new cost. It swaps pairs
// until no swap improves, takes the best insertion, and repeats while that improves.
func (d *Descent) Run(order []int, cost float64) float64 {
	d.order, d.cost = order, cost
	d.walker.Reset(order)
	for {
		for d.src == nil && d.bestSwap() || d.src != nil && d.firstSwaps() {
		}
		if !d.bestInsertion() {
			return d.cost
		}
	}
}

// better evaluates the changed order, and lowers cost if it beats that.
func (d *Descent) better(i, j int) bool {
	cost := d.walker.Try(d.order, min(i, j), max(i, j), d.cost)
	if cost >= d.cost {
		return false
	}
	d.cost = cost
	return true
}

func (d *Descent) swap(i, j int) { d.order[i], d.order[j] = d.order[j], d.order[i] }

// firstSwaps tries every pair of positions once, and keeps each swap that improves.
func (d *Descent) firstSwaps() (improved bool) {
	for i := range d.places {
		d.places[i] = i
	}
	rng.Shuffle(d.src, d.places)
	for k, i := range d.places {
		for _, j := range d.places[k+1:] {
			if d.s.Done() {
				return false
			}
			if d.swap(i, j); d.better(i, j) {
				d.walker.Accept(d.order, min(i, j), max(i, j))
				improved = true
			} else {
				d.swap(i, j)
			}
		}
	}
	return improved
}

func (d *Descent) bestSwap() bool {
	first, second := -1, -1
	for i := range d.order {
		for j := i + 1; j < len(d.order) && !d.s.Done(); j++ {
			if d.swap(i, j); d.better(i, j) {
				first, second = i, j
			}
			d.swap(i, j)
		}
	}
	if first >= 0 {
		d.swap(first, second)
		d.walker.Reset(d.order)
	}
	return first >= 0
}

func (d *Descent) bestInsertion() bool {
	n, bestFrom, bestTo := len(d.order), -1, -1
	for from := 0; from < n && !d.s.Done(); from++ {
		for _, step := range [...]int{-1, 1} {
			to := from
			for ; to+step >= 0 && to+step < n; to += step {
				// One place to the left is the neighbour's one place to the right.
				if d.swap(to, to+step); to+step != from-1 && d.better(from, to+step) {
					bestFrom, bestTo = from, to+step
				}
			}
			Move(d.order, to, from)
		}
	}
	if bestFrom >= 0 {
		Move(d.order, bestFrom, bestTo)
		d.walker.Reset(d.order)
	}
	return bestFrom >= 0
}

// Move takes the item at one position to another.
func Move[T any](order []T, from, to int) {
	item := order[from]
	if from < to {
		copy(order[from:to], order[from+1:])
	} else {
		copy(order[to+1:from+1], order[to:])
	}
	order[to] = item
}
