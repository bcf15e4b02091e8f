package auto

import "slices"

// A solution is an evaluated order.
type solution struct {
	order []int
	cost  float64
}

// A pool holds the best orders of different costs that the methods have ended on, best first.
type pool []solution

const poolSize = 8

func (p *pool) add(order []int, cost float64) {
	if order == nil {
		return
	}
	at := 0
	for at < len(*p) && (*p)[at].cost < cost {
		at++
	}
	if at < len(*p) && (*p)[at].cost == cost {
		copy((*p)[at].order, order) // the newer one, so that the search drifts along plateaus
		return
	}
	*p = slices.Insert(*p, at, solution{slices.Clone(order), cost})
	*p = (*p)[:min(len(*p), poolSize)]
}
