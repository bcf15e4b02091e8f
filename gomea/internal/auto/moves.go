package auto

import (
	"slices"

	"github.com/permlab/permlab/internal/rng"
)

// The kinds of move that annealing chooses among.
const (
	insertion = iota
	swap
	reversal
	blockMove
	kinds
)

var kindNames = [kinds]string{"insertion", "swap", "reversal", "block move"}

// reaches is the number of limits on a move's span: 4, 16, 64 and none.
const reaches = 4

// move changes an order of at least two items at random, within the positions first..last.
func move(order, scratch []int, kind, reach int, src *rng.Source) (first, last int) {
	n := len(order)
	if limit := 4 << (2 * reach); reach < reaches-1 && limit < n/2 {
		span := 1 + src.IntN(limit)
		first = src.IntN(n - span)
		last = first + span
	} else {
		i, j := src.IntN(n), src.IntN(n-1)
		if j >= i {
			j++
		}
		first, last = min(i, j), max(i, j)
	}
	part := order[first : last+1]
	cut := 1
	switch kind {
	case swap:
		order[first], order[last] = order[last], order[first]
		return first, last
	case reversal:
		slices.Reverse(part)
		return first, last
	case blockMove:
		// Half the blocks are short; the others have any length.
		if cut = 1 + src.IntN(len(part)-1); src.Uint64()&1 == 0 {
			cut = min(2+src.IntN(2), len(part)-1)
		}
	}
	if src.Uint64()&1 == 0 {
		cut = len(part) - cut
	}
	copy(scratch, part[:cut])
	copy(part, part[cut:])
	copy(part[len(part)-cut:], scratch[:cut])
	return first, last
}
