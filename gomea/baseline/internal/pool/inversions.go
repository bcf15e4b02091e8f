package pool

import "math/bits"

// A Tally counts, as the items of an order go by, the larger ones that came before.
// It is a bit set, which beats a Fenwick tree up to some thousands of items.
type Tally []uint64

// NewTally returns a tally for the items 0..n-1. Clear it to start another order.
func NewTally(n int) Tally { return make(Tally, n/64+1) }

// Add notes an item, and returns how many of those noted earlier are larger.
func (t Tally) Add(item uint16) int {
	word := int(item / 64)
	larger := bits.OnesCount64(t[word] >> (item % 64))
	for _, w := range t[word+1:] {
		larger += bits.OnesCount64(w)
	}
	t[word] |= 1 << (item % 64)
	return larger
}
