package local

import (
	"math"

	"github.com/permlab/permlab/gomea/internal/eval"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/lanes"
)

// A scanner tries moves on a current order. With a vector kernel it evaluates many
// at once, and counts those up to the first gain. Otherwise it tries them one by
// one, incrementally if the problem can. The counts and results are the same.
type scanner struct {
	s      *search.Session
	order  []int
	walker *eval.Walker // or nil, with the following instead

	evaluate   lanes.Evaluator
	transposer *lanes.Transposer
	narrow     []uint16 // the order
	sign       float64
	values     [lanes.Width]float64
}

// newScanner returns a scanner for moves that come in long runs, or one at a time.
func newScanner(s *search.Session, runs bool) scanner {
	if runs {
		if evaluate := eval.Kernel(s); evaluate != nil {
			return scanner{s: s, evaluate: evaluate, transposer: lanes.NewTransposer(s.Len()), narrow: make([]uint16, s.Len()), sign: eval.Sign(s)}
		}
	}
	return scanner{s: s, walker: eval.NewWalker(s)}
}

// load makes order the current one; commit changes it in place.
func (c *scanner) load(order []int) {
	if c.order = order; c.walker != nil {
		c.walker.Reset(order)
		return
	}
	for i, item := range order {
		c.narrow[i] = uint16(item)
	}
}

// commit applies a move; tried says that it is the one just returned by gain.
func (c *scanner) commit(m move, tried bool) {
	apply(c.order, m)
	switch first, last := m.span(); {
	case c.walker == nil:
		apply(c.narrow, m)
	case tried:
		c.walker.Accept(c.order, first, last)
	default:
		c.walker.Reset(c.order)
	}
}

// gain returns the first of the moves that costs less than bar, with that cost,
// or -1. The bar must not be below the run's best cost.
func (c *scanner) gain(moves []move, bar float64) (int, float64) {
	if c.walker == nil {
		return c.gainInLanes(moves, bar)
	}
	limit := math.Nextafter(bar, math.Inf(-1))
	for k := 0; k < len(moves) && !c.s.Done(); k++ {
		first, last := moves[k].span()
		apply(c.order, moves[k])
		cost := c.walker.Try(c.order, first, last, limit)
		apply(c.order, moves[k].inverse())
		if cost < bar {
			return k, cost
		}
	}
	return -1, bar
}

func (c *scanner) gainInLanes(moves []move, bar float64) (int, float64) {
	for at := 0; at < len(moves) && !c.s.Done(); {
		count := int(min(int64(min(len(moves)-at, lanes.Step())), c.s.Remaining()))
		for lane, m := range moves[at : at+count] {
			row := c.transposer.Order(lane)
			copy(row, c.narrow)
			apply(row, m)
		}
		c.evaluate(c.transposer.Batch(count), &c.values)
		for lane, value := range c.values[:count] {
			if c.sign*value < bar {
				c.s.Count(int64(lane + 1))
				apply(c.order, moves[at+lane])
				c.s.Report(c.order, value)
				apply(c.order, moves[at+lane].inverse())
				return at + lane, c.sign * value
			}
		}
		c.s.Count(int64(count))
		at += count
	}
	return -1, bar
}
