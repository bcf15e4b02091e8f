package lanes

// A Transposer fills a batch from orders that are built one after another. It
// needs a vector path.
type Transposer struct {
	batch  *Batch
	stride int
	orders []uint16
}

// NewTransposer returns a transposer for n items.
func NewTransposer(n int) *Transposer {
	stride := RoundUp(n, 16) | 16 // an odd multiple, so that the lanes fall in different cache sets
	return &Transposer{batch: NewBatch(n), stride: stride, orders: Aligned[uint16](Width * stride)}
}

// Order returns the place for a lane's order.
func (t *Transposer) Order(lane int) []uint16 { return t.orders[lane*t.stride:][:t.batch.N] }

// Batch returns the first count orders as a batch, which is valid until the next call.
func (t *Transposer) Batch(count int) *Batch {
	t.batch.Count = count
	t.transpose(count)
	return t.batch
}
