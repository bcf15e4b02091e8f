// Package ga is the simple genetic algorithm of Guijt et al. (2022, section 5),
// with its crossovers.
package ga

import (
	"github.com/permlab/permlab/gomea/baseline/internal/pool"
	"github.com/permlab/permlab/gomea/internal/compact"
	"github.com/permlab/permlab/gomea/internal/eval"
	"github.com/permlab/permlab/gomea/internal/ims"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/lanes"
	"github.com/permlab/permlab/internal/portable"
	"github.com/permlab/permlab/internal/rng"
)

// An engine is what the populations of one run share.
type engine[T uint16 | uint32] struct {
	s        *search.Session
	src      *rng.Source
	children [lanes.Width][]T
	costs    func(count int) []float64 // of the first children
	random   func(row []T)
	decode   func(row []T) []int
	cross    Operator[T]
}

// OnOrders runs the algorithm on orders.
func OnOrders(s *search.Session, scheme ims.Scheme, cross Operator[uint16]) {
	rows := eval.NewRows(s)
	e := &engine[uint16]{s: s, src: pool.Source(s), costs: rows.Costs, cross: cross}
	e.random = func(row []uint16) { pool.Shuffle(row, e.src) }
	e.decode = func(row []uint16) []int { return compact.Wide(row) }
	for lane := range e.children {
		e.children[lane] = rows.Order(lane)
	}
	scheme.Run(s, e.start)
}

// OnKeys runs the algorithm on random keys, with uniform crossover.
func OnKeys(s *search.Session, scheme ims.Scheme) {
	keys, n := eval.NewKeys(s), s.Len()
	e := &engine[uint32]{s: s, src: pool.Source(s), costs: keys.Costs, cross: Uniform}
	e.random = func(row []uint32) {
		for item := range n {
			row[item] = uint32(e.src.Uint64())<<lanes.ItemBits(n) | uint32(item)
		}
	}
	e.decode = func(row []uint32) []int { return keys.Decode(nil, row) }
	for lane := range e.children {
		e.children[lane] = keys.Row(lane)[:lanes.RoundUp(n, 4)]
	}
	scheme.Run(s, e.start)
}

type population[T uint16 | uint32] struct {
	*engine[T]
	members    *pool.Pool[T]
	mates      []int32 // neighbours are a pair
	generation int
	idle       int // generations since a child last replaced a parent
	patience   int
}

// patience returns how many idle generations a population outlives: 10 + floor(20·log10 size).
func patience(size int) int {
	// The allowance keeps a power of ten from being rounded down.
	return 10 + int(20*portable.Log(float64(size))/portable.Log(10)+1e-9)
}

func (e *engine[T]) start(size int) ims.Population {
	p := &population[T]{engine: e, members: pool.New[T](size, len(e.children[0])), mates: make([]int32, size), patience: patience(size)}
	for first, count := range pool.Batches(e.s, size) {
		for _, row := range e.children[:count] {
			e.random(row)
		}
		for lane, cost := range e.costs(count) {
			p.members.Set(first+lane, e.children[lane], cost)
			p.mates[first+lane] = int32(first + lane)
		}
	}
	return p
}

func (p *population[T]) Step() bool {
	members, size := p.members, len(p.mates)
	if p.s.WantsSnapshot() {
		p.s.AddSnapshot(eval.View(p.s, p.generation, size,
			func(i int) float64 { return members.Costs[i] }, func(i int) []int { return p.decode(members.Row(i)) }))
	}
	p.generation++
	p.idle++
	rng.Shuffle(p.src, p.mates)
	for first, count := range pool.Batches(p.s, size&^1) {
		mates := p.mates[first:][:count]
		for i := 0; i < count; i += 2 {
			p.cross(p.children[i], p.children[i+1], members.Row(int(mates[i])), members.Row(int(mates[i+1])), p.src)
		}
		// Each child in turn challenges the worse of its family's two places, which
		// leaves the best two of the four.
		for lane, cost := range p.costs(count) {
			worse, other := mates[lane], mates[lane^1]
			if members.Costs[other] > members.Costs[worse] {
				worse = other
			}
			if cost < members.Costs[worse] {
				members.Set(int(worse), p.children[lane], cost)
				p.idle = 0
			}
		}
	}
	return p.idle <= p.patience
}

func (p *population[T]) MeanCost() (mean float64) {
	for _, cost := range p.members.Costs {
		mean += cost
	}
	return mean / float64(len(p.mates))
}
