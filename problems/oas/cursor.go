package oas

import (
	"math"

	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/internal/exact"
)

// NewCursor returns a cursor that starts at the first change, and stops when the
// schedule rejoins the current one or has lost too much to reach the limit.
func (p *Problem) NewCursor() problems.Cursor {
	c := &cursor{p: p, states: make([]state, p.n+1)}
	c.states[0] = p.empty()
	return c
}

type cursor struct {
	p      *Problem
	states []state // states[i] is the state before position i
}

func (c *cursor) Reset(order []int) float64 {
	c.Accept(order, 0, len(order)-1)
	return c.p.profit(c.states[len(order)].loss)
}

func (c *cursor) Try(order []int, first, last int, limit float64) float64 {
	p, s := c.p, c.states[first]
	affordable := p.revenue + exact.Floor(-limit, p.scale)
	for _, item := range order[first : last+1] {
		if s = p.offer(s, item); s.loss > affordable {
			return math.Inf(-1)
		}
	}
	rest := order[last+1:]
	states := c.states[last+1:][:len(rest)]
	for i, item := range rest {
		if old := &states[i]; s.time == old.time && s.row == old.row {
			return p.profit(s.loss + c.states[len(order)].loss - old.loss)
		}
		if s = p.offer(s, item); s.loss > affordable {
			return math.Inf(-1)
		}
	}
	return p.profit(s.loss)
}

func (c *cursor) Accept(order []int, first, _ int) {
	s, states := c.states[first], c.states[first+1:]
	for i, item := range order[first:] {
		s = c.p.offer(s, item)
		states[i] = s
	}
}
