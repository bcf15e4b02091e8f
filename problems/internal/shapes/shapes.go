// Package shapes has changes of every shape to an order, for checking and timing cursors.
package shapes

import (
	"slices"

	"github.com/permlab/permlab/internal/rng"
)

// Span returns the first and last positions that differ, or 0 and 0.
func Span(a, b []int) (first, last int) {
	for last = len(a) - 1; last > 0 && a[last] == b[last]; last-- {
	}
	for first < last && a[first] == b[first] {
		first++
	}
	return first, last
}

// Moves holds the changes. The first changes nothing.
var Moves = []struct {
	Name  string
	Apply func(*rng.Source, []int)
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
