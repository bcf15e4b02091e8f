// Package pool has the parts that the population-based algorithms share: compact
// storage, random members and truncation selection.
package pool

import (
	"github.com/permlab/permlab/gomea/internal/compact"
	"github.com/permlab/permlab/gomea/internal/eval"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/lanes"
	"github.com/permlab/permlab/internal/rng"
)

// A Pool holds members, each a row of items or keys, with their costs.
type Pool[T uint16 | uint32] struct {
	Costs []float64
	width int
	rows  []T
}

// Orders is a pool of compact orders.
type Orders = Pool[uint16]

// New returns a pool of size members, whose rows are all zero.
func New[T uint16 | uint32](size, width int) *Pool[T] {
	return &Pool[T]{make([]float64, size), width, make([]T, size*width)}
}

// Bytes returns the size of a pool of orders.
func Bytes(size, n int) int64 { return int64(size) * int64(2*n+8) }

// Row returns a member's row.
func (p *Pool[T]) Row(i int) []T { return p.rows[i*p.width:][:p.width] }

// Set replaces a member.
func (p *Pool[T]) Set(i int, row []T, cost float64) {
	copy(p.Row(i), row)
	p.Costs[i] = cost
}

// Source returns a fast generator that is seeded from the session's.
func Source(s *search.Session) *rng.Source { return new(rng.Source(s.Rand().Uint64())) }

// Batches cuts 0..size-1 into runs of at most [lanes.Width], and yields the start
// and length of each until the session is done.
func Batches(s *search.Session, size int) func(yield func(first, count int) bool) {
	return func(yield func(first, count int) bool) {
		for first := 0; first < size && !s.Done() && yield(first, min(lanes.Width, size-first)); first += lanes.Width {
		}
	}
}

// Shuffle writes a uniformly random order to dst.
func Shuffle(dst []uint16, src *rng.Source) {
	local := *src
	for i := range dst {
		j := local.IntN(i + 1)
		dst[i] = dst[j]
		dst[j] = uint16(i)
	}
	*src = local
}

// Random returns a pool of evaluated random orders. It is incomplete if the
// session ends meanwhile.
func Random(s *search.Session, rows *eval.Rows, src *rng.Source, size int) *Orders {
	p := New[uint16](size, s.Len())
	for first, count := range Batches(s, size) {
		for lane := range count {
			Shuffle(rows.Order(lane), src)
		}
		for lane, cost := range rows.Costs(count) {
			p.Set(first+lane, rows.Order(lane), cost)
		}
	}
	return p
}

// Snapshot shows the session a pool of orders, if it wants to see one.
func Snapshot(s *search.Session, generation int, p *Orders) {
	if s.WantsSnapshot() {
		s.AddSnapshot(eval.View(s, generation, len(p.Costs),
			func(i int) float64 { return p.Costs[i] }, func(i int) []int { return compact.Wide(p.Row(i)) }))
	}
}
