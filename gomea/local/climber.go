package local

import (
	"slices"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/lanes"
)

// A climber is the working state of a Search whose defaults are filled in.
type climber struct {
	Search
	scanner
	moves, insertions *neighborhood // insertions only for VariableNeighborhood
	queue             []move
	scratch           []int

	cost  float64
	gains int
}

func newClimber(s *search.Session, l Search) *climber {
	n := s.Len()
	c := &climber{Search: l, scanner: newScanner(s, l.Method != Suliman), scratch: make([]int, n)}
	switch l.Method {
	case Swap, Insertion, FPE, BPE:
		c.moves = newNeighborhood(l.Method, n, l.Range)
	case VariableNeighborhood:
		c.moves, c.insertions = newNeighborhood(Swap, n, l.Range), newNeighborhood(Insertion, n, l.Range)
	}
	return c
}

func (c *climber) improve(order []int, cost float64) float64 {
	if len(order) != c.s.Len() {
		panic("local: the order to improve has another length than the problem")
	}
	c.load(order)
	c.cost, c.gains = cost, 0
	switch c.Method {
	case VariableNeighborhood:
		for again := true; again; again = c.descend(c.insertions, true) && !c.OnePass {
			c.descend(c.moves, c.OnePass)
		}
	case RZ:
		for c.rzPass() && !c.OnePass {
		}
	case Suliman:
		clear(c.scratch)
		for c.sulimanPass() && !c.OnePass {
		}
	default:
		c.descend(c.moves, c.OnePass)
	}
	return c.cost
}

func (c *climber) stopped() bool { return c.s.Done() || c.Depth > 0 && c.gains >= c.Depth }

func (c *climber) accept(m move, cost float64, tried bool) {
	c.commit(m, tried)
	c.cost = cost
	c.gains++
}

// descend searches a neighborhood, and reports whether that gained.
func (c *climber) descend(h *neighborhood, onePass bool) bool {
	before := c.gains
	h.restart(c.s.Rand())
	if c.Best {
		for c.bestPass(h) && !onePass {
		}
		return c.gains > before
	}
	// The order is a local optimum once a whole round of moves has failed in a row.
	queue := c.queue[:0]
	for left := h.size; left > 0 && !c.stopped(); {
		for len(queue) < lanes.Width {
			queue = append(queue, h.next())
		}
		used := min(len(queue), left)
		k, cost := c.gain(queue[:used], c.cost)
		if k >= 0 {
			c.accept(queue[k], cost, true)
			used = k + 1
		}
		if left -= used; k >= 0 && !onePass {
			left = h.size
		}
		queue = slices.Delete(queue, 0, used)
	}
	c.queue = queue
	return c.gains > before
}

func (c *climber) bestPass(h *neighborhood) bool {
	var best move
	cost := c.cost
	for left := h.size; left > 0 && !c.stopped(); left -= len(c.queue) {
		c.queue = c.queue[:0]
		for range min(left, 4*lanes.Width) {
			c.queue = append(c.queue, h.next())
		}
		best, cost = c.bestQueued(best, cost)
	}
	return c.acceptBest(best, cost)
}

// bestQueued returns the first best of the queued moves if it beats the one given.
func (c *climber) bestQueued(best move, bar float64) (move, float64) {
	for moves := c.queue; ; {
		k, cost := c.gain(moves, bar)
		if k < 0 {
			return best, bar
		}
		best, bar, moves = moves[k], cost, moves[k+1:]
	}
}

func (c *climber) acceptBest(m move, cost float64) bool {
	gained := cost < c.cost
	if gained {
		c.accept(m, cost, false)
	}
	return gained
}

func (c *climber) rzPass() (gained bool) {
	copy(c.scratch, c.order)
	for _, item := range c.scratch {
		if c.stopped() {
			break
		}
		from := slices.Index(c.order, item)
		c.queue = c.queue[:0]
		for to := max(0, from-c.Range); to <= min(len(c.order)-1, from+c.Range); to++ {
			if to != from {
				c.queue = append(c.queue, move{from: from, to: to})
			}
		}
		gained = c.acceptBest(c.bestQueued(move{}, c.cost)) || gained
	}
	return gained
}

func (c *climber) sulimanPass() (gained bool) {
	direction := c.scratch // by item: -1 once it has moved to the front, and 1 to the back
	for i := 0; i+1 < len(c.order) && !c.stopped(); i++ {
		a, b := c.order[i], c.order[i+1]
		if direction[a] < 0 || direction[b] > 0 {
			continue
		}
		m := move{i, i + 1, true}
		if k, cost := c.gain([]move{m}, c.cost); k >= 0 {
			c.accept(m, cost, true)
			direction[a], direction[b], gained = 1, -1, true
		}
	}
	return gained
}
