// Package algebra is the arithmetic of algebraic differential evolution on
// permutations with repetition (Baioletti, Milani and Santucci 2020, section 3).
//
// With r repeats, item k is an occurrence of symbol k/r. A point is an order in
// which each symbol's items ascend, so every string of symbols has one point. A
// move is a permutation of positions, and its length is its number of inversions:
// the fewest adjacent swaps that make it. With r = 1, every order is a point.
package algebra

import (
	"math"

	"github.com/permlab/permlab/gomea/baseline/internal/pool"
	"github.com/permlab/permlab/internal/rng"
)

// A Space does the arithmetic for one size. A destination must not be an operand.
type Space struct {
	repeats  int
	symbol   []uint16 // by item
	next     []uint16 // by symbol
	position []uint16
	sorting  []uint16 // with a sentinel at each end
	descents []uint16
	inside   []bool
	tally    pool.Tally
	done     func() bool
}

// New returns the space of n items, of which each repeats in a row are one symbol.
// Scale gives up, with a move that is too short, once done returns true.
func New(n, repeats int, done func() bool) *Space {
	s := &Space{
		repeats: repeats, symbol: make([]uint16, n), next: make([]uint16, n/repeats), position: make([]uint16, n),
		sorting: make([]uint16, n+2), descents: make([]uint16, n+2), inside: make([]bool, n), tally: pool.NewTally(n), done: done,
	}
	for item := range s.symbol {
		s.symbol[item] = uint16(item / repeats)
	}
	return s
}

// Normalize turns an order into the point with the same symbols.
func (s *Space) Normalize(order []uint16) {
	if s.repeats == 1 {
		return
	}
	for symbol := range s.next {
		s.next[symbol] = uint16(symbol * s.repeats)
	}
	for i, item := range order {
		order[i] = s.next[s.symbol[item]]
		s.next[s.symbol[item]]++
	}
}

// Sum writes x ⊞ move, whose symbol i is x's symbol move[i].
func (s *Space) Sum(dst, x, move []uint16) {
	for i, from := range move {
		dst[i] = x[from]
	}
	s.Normalize(dst)
}

// Difference writes x ⊟ y, the shortest move that takes y to x.
func (s *Space) Difference(dst, x, y []uint16) {
	for i, item := range y {
		s.position[item] = uint16(i)
	}
	for i, item := range x {
		dst[i] = s.position[item]
	}
}

// Length returns a move's number of inversions.
func (s *Space) Length(move []uint16) (inversions int) {
	clear(s.tally)
	for _, from := range move {
		inversions += s.tally.Add(from)
	}
	return inversions
}

// Scale writes f ⊙ move for f in [0, 1]: the first ceil(f·Length) swaps of a shortest
// way to make the move. The way is a bubble sort of the move's inverse that picks
// each swap uniformly among the adjacent pairs that are out of order. It takes O(n²).
func (s *Space) Scale(dst []uint16, f float64, move []uint16, src *rng.Source) {
	n, z, descents, local := len(move), s.sorting, s.descents, *src
	for i, from := range move {
		z[from+1] = uint16(i + 1)
	}
	z[0], z[n+1] = 0, math.MaxUint16
	count := 0
	for i := 1; i < n; i++ {
		descents[count] = uint16(i)
		count += bit(z[i] > z[i+1])
	}
	for left := int(math.Ceil(f * float64(s.Length(move)))); left > 0 && !s.done(); left -= 1 << 16 {
		for range min(left, 1<<16) {
			pick := local.IntN(count)
			i := int(descents[pick])
			count--
			descents[pick] = descents[count]
			// A swap turns no descent next to it into an ascent, so the list only grows.
			w := (*[4]uint16)(z[i-1 : i+3])
			before, high, low, after := w[0], w[1], w[2], w[3]
			w[1], w[2] = low, high
			descents[count] = uint16(i - 1)
			count += bit(before-low < high-low)
			descents[count] = uint16(i + 1)
			count += bit(after-low < high-low)
		}
	}
	*src = local
	for i := range dst {
		dst[i] = move[z[i+1]-1]
	}
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
