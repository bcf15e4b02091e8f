// Package lanes lays out orders one per vector lane, so that a problem can
// evaluate many at once, and fills that layout from orders or random keys.
package lanes

// Width is the number of lanes in a batch.
const Width = 32

// A Batch holds Width orders of N items.
type Batch struct {
	N int
	// Count is the number of leading lanes whose values are wanted. The other
	// lanes hold valid items too, so a kernel may evaluate them.
	Count int
	// Items[position*Width+lane] is an item.
	Items []uint16
}

// NewBatch returns a batch for orders of n items.
func NewBatch(n int) *Batch {
	b := &Batch{N: n, Items: Aligned[uint16](RoundUp(n, 16) * Width)}
	for i := range n * Width {
		b.Items[i] = uint16(i / Width)
	}
	return b
}

// Set writes an order to a lane.
func (b *Batch) Set(lane int, order []int) {
	for position, item := range order {
		b.Items[position*Width+lane] = uint16(item)
	}
}

// Get reads a lane into order.
func (b *Batch) Get(lane int, order []int) {
	for position := range order {
		order[position] = int(b.Items[position*Width+lane])
	}
}

// An Evaluator writes the values of a batch's first Count lanes. They agree with
// the problem's Evaluate to the last bit. It serves one goroutine.
type Evaluator func(b *Batch, values *[Width]float64)

// Batcher is a built-in problem's ability to evaluate batches in this layout.
// Its Evaluate is pure and safe for concurrent use.
type Batcher interface {
	// NewLanes returns nil if no vector kernel suits the instance and
	// the active CPU path.
	NewLanes() Evaluator
}
