package local

import (
	"math/rand/v2"
	"slices"

	"github.com/permlab/permlab/problems"
)

// A move swaps two positions, or takes the item at one to the other.
type move struct {
	from, to int
	swap     bool
}

func apply[T int | uint16](order []T, m move) {
	item := order[m.from]
	switch {
	case m.swap:
		order[m.from] = order[m.to]
	case m.from < m.to:
		copy(order[m.from:m.to], order[m.from+1:])
	default:
		copy(order[m.to+1:m.from+1], order[m.to:])
	}
	order[m.to] = item
}

func (m move) inverse() move { return move{m.to, m.from, m.swap} }

func (m move) span() (first, last int) { return min(m.from, m.to), max(m.from, m.to) }

// A neighborhood lists the moves of Swap, Insertion, FPE or BPE, round and round.
// Each round has size moves, which lead to different orders.
type neighborhood struct {
	method   Method
	reach    int
	size     int
	rows     []int // the positions moved from, in turn
	row      int
	to, left int // the next target, and the number of targets that this row has left
}

func newNeighborhood(method Method, n, reach int) *neighborhood {
	h := &neighborhood{method: method, reach: reach, rows: problems.Identity(n)}
	if method == BPE {
		slices.Reverse(h.rows)
	}
	for from := range n {
		_, count := h.targets(from)
		h.size += count
	}
	return h
}

func (h *neighborhood) targets(from int) (first, count int) {
	before, after := min(from, h.reach), min(len(h.rows)-1-from, h.reach)
	switch {
	case h.method == BPE:
		return from - 1, before
	case h.method == Insertion && before > 1:
		// One step back is left out: it is the neighbour's step forward.
		return from - before, before - 1 + after
	}
	return from + 1, after
}

func (h *neighborhood) restart(r *rand.Rand) {
	if h.method == Swap || h.method == Insertion {
		r.Shuffle(len(h.rows), func(i, j int) { h.rows[i], h.rows[j] = h.rows[j], h.rows[i] })
	}
	h.row, h.left = -1, 0
}

// next must not be called if size is zero.
func (h *neighborhood) next() move {
	for h.left == 0 {
		h.row = (h.row + 1) % len(h.rows)
		h.to, h.left = h.targets(h.rows[h.row])
	}
	m := move{h.rows[h.row], h.to, h.method != Insertion}
	h.left--
	switch {
	case h.method == BPE:
		h.to--
	case h.to == m.from-2:
		h.to += 3
	default:
		h.to++
	}
	return m
}
