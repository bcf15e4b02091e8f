package lop

import "github.com/permlab/permlab/problems"

// NewCursor returns a cursor that visits only the pairs whose order changes.
func (p *Problem) NewCursor() problems.Cursor {
	return &cursor{p: p, order: make([]int, p.n), waiting: make([]int, p.n)}
}

type cursor struct {
	p              *Problem
	order, waiting []int
	value, tried   int64
}

func (c *cursor) Reset(order []int) float64 {
	copy(c.order, order)
	c.value = c.p.sum(order)
	return float64(c.value) / c.p.scale
}

// Try draws the items in their new order from a queue in the old one. Each
// passes exactly those that are ahead of it in the queue.
func (c *cursor) Try(order []int, first, last int, _ float64) float64 {
	items := order[first : last+1]
	waiting := c.waiting[:len(items)]
	copy(waiting, c.order[first:])
	value := c.value
	for i, item := range items {
		passed := waiting[i]
		if passed == item {
			continue
		}
		gain := c.p.row(item)
		for k := i + 1; passed != item; k++ {
			value += gain[passed]
			passed, waiting[k] = waiting[k], passed
		}
	}
	c.tried = value
	return float64(value) / c.p.scale
}

func (c *cursor) Accept(order []int, first, last int) {
	copy(c.order[first:], order[first:last+1])
	c.value = c.tried
}
