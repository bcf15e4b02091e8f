package pool

// An Elite is truncation selection as a stream: it keeps the least costs that it
// is offered, and gives each a slot in which the caller stores the member.
type Elite struct {
	heap []entry // the worst is first
}

type entry struct {
	cost float64
	slot int
}

// NewElite returns an empty elite with the slots 0..size-1.
func NewElite(size int) *Elite { return &Elite{make([]entry, 0, size)} }

// Clear empties the elite.
func (e *Elite) Clear() { e.heap = e.heap[:0] }

// Worst returns the largest cost kept. The elite must not be empty.
func (e *Elite) Worst() float64 { return e.heap[0].cost }

// Offer returns the slot for a new member, or -1 if the elite is full and it is no
// better than the worst. It takes O(log size).
func (e *Elite) Offer(cost float64) int {
	h := e.heap
	if i := len(h); i < cap(h) {
		slot := i
		for h = h[:i+1]; i > 0 && h[(i-1)/2].cost < cost; i = (i - 1) / 2 {
			h[i] = h[(i-1)/2]
		}
		h[i], e.heap = entry{cost, slot}, h
		return slot
	}
	if cost >= h[0].cost {
		return -1
	}
	slot, i := h[0].slot, 0
	for child := 1; child < len(h); child = 2*i + 1 {
		right := 0
		if h[min(child+1, len(h)-1)].cost > h[child].cost {
			right = 1
		}
		if child += right; h[child].cost <= cost {
			break
		}
		h[i], i = h[child], child
	}
	h[i] = entry{cost, slot}
	return slot
}
