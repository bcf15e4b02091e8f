package lanes

import (
	"math"

	"github.com/permlab/permlab/internal/cpu"
)

// A Single decodes one vector of keys at a time with a sorting network, for
// callers that cannot fill lanes. Its keys are those of a Sorter.
type Single struct {
	// Keys is the input, which Sort destroys. Sorted and Order are the output.
	Keys, Sorted []uint32
	Order        []int

	padding []uint32
}

// NewSingle returns a decoder for n items, or nil if there is no kernel for them.
func NewSingle(n int) *Single {
	if cpu.Active() == cpu.Off || n > 256 {
		return nil
	}
	size := max(64, 1<<ItemBits(n))
	s := &Single{Keys: Aligned[uint32](size)[:n], Sorted: Aligned[uint32](size)[:n], Order: make([]int, n, size)}
	for range size - n {
		s.padding = append(s.padding, math.MaxUint32)
	}
	return s
}

// Sort writes Keys to Sorted in ascending order, and their items to Order.
func (s *Single) Sort() {
	n := len(s.Keys)
	copy(s.Keys[n:cap(s.Keys)], s.padding)
	s.sort(uint32(1)<<ItemBits(n) - 1)
}
