package flowshop

import "github.com/permlab/permlab/problems"

// NewCursor returns an incremental evaluator. It resumes from the first changed
// position. For makespan it joins up with the unchanged tail; for flow time it
// stops once a bound shows that the order is worse than the limit.
func (p *Problem) NewCursor() problems.Cursor {
	c := &cursor{Problem: p, order: make([]int, p.n), heads: make([]int64, (p.n+1)*p.m), front: make([]int64, p.m)}
	if p.objective == Makespan {
		c.tails = make([]int64, (p.n+1)*p.m)
	} else {
		c.flows = make([]int64, p.n+1)
	}
	return c
}

// A cursor brings its tables up to date only as far as a trial needs them.
type cursor struct {
	*Problem
	order []int
	heads []int64 // row i: when each machine finishes the first i jobs; right for i <= headRows
	flows []int64 // the flow time of the first i jobs, likewise
	tails []int64 // row i: the time from each machine's start of job i to the end; right for i >= tailRow
	front []int64

	headRows, tailRow int
}

func (c *cursor) line(table []int64, i int) []int64 { return table[i*c.m:][:c.m] }

func (c *cursor) Reset(order []int) float64 {
	c.Accept(order, 0, c.n-1)
	c.extendHeads(c.n)
	if c.objective == Makespan {
		return float64(c.heads[len(c.heads)-1]) / c.scale
	}
	return float64(c.flows[c.n]) / c.scale
}

func (c *cursor) Accept(order []int, first, last int) {
	copy(c.order[first:last+1], order[first:])
	c.headRows, c.tailRow = min(c.headRows, first), max(c.tailRow, last+1)
}

func (c *cursor) extendHeads(rows int) {
	for i := c.headRows; i < rows; i++ {
		times := c.line(c.times, c.order[i])
		before, after := c.line(c.heads, i)[:len(times)], c.line(c.heads, i+1)[:len(times)]
		var end int64
		for k, time := range times {
			end = max(end, before[k]) + time
			after[k] = end
		}
		if c.flows != nil {
			c.flows[i+1] = c.flows[i] + end
		}
	}
	c.headRows = max(c.headRows, rows)
}

func (c *cursor) extendTails(row int) {
	for i := c.tailRow - 1; i >= row; i-- {
		times := c.line(c.times, c.order[i])
		later, here := c.line(c.tails, i+1)[:len(times)], c.line(c.tails, i)[:len(times)]
		var rest int64
		for k := len(times) - 1; k >= 0; k-- {
			rest = max(rest, later[k]) + times[k]
			here[k] = rest
		}
	}
	c.tailRow = min(c.tailRow, row)
}

func (c *cursor) Try(order []int, first, last int, limit float64) float64 {
	if c.objective == Makespan {
		c.extendHeads(first)
		c.extendTails(last + 1)
		copy(c.front, c.line(c.heads, first))
		c.advance(order[first : last+1])
		var makespan int64
		for k, tail := range c.line(c.tails, last+1) {
			makespan = max(makespan, c.front[k]+tail)
		}
		return float64(makespan) / c.scale
	}

	c.extendHeads(c.n)
	copy(c.front, c.line(c.heads, first))
	placed := min(c.n, first+(last-first+4)&^3)
	flow := c.flows[first] + c.advance(order[first:placed])
	for placed < c.n {
		// The jobs still to come are the same as before, so each ends at least the
		// least lead of any machine later than it did, and at most the greatest.
		var least, greatest int64 // the first machine's lead is 0
		front := c.front
		for k, head := range c.line(c.heads, placed)[:len(front)] {
			least, greatest = min(least, front[k]-head), max(greatest, front[k]-head)
		}
		bound := float64(flow+c.flows[c.n]-c.flows[placed]+int64(c.n-placed)*least) / c.scale
		if bound > limit || least == greatest {
			return bound
		}
		next := min(c.n, placed+4)
		flow += c.advance(order[placed:next])
		placed = next
	}
	return float64(flow) / c.scale
}

// advance schedules jobs after front, and returns the sum of their completion times.
func (c *cursor) advance(jobs []int) (flow int64) {
	for ; len(jobs) >= 4; jobs = jobs[4:] {
		flow += advanceFour(c.front, c.times[jobs[0]*c.m:], c.times[jobs[1]*c.m:], c.times[jobs[2]*c.m:], c.times[jobs[3]*c.m:])
	}
	front := c.front
	for _, job := range jobs {
		var end int64
		for k, time := range c.times[job*c.m:][:len(front)] {
			end = max(end, front[k]) + time
			front[k] = end
		}
		flow += end
	}
	return flow
}

// advanceFour schedules four jobs in one pass over the machines, so that their
// chains of dependent steps overlap. Inlined, it would run out of registers.
//
//go:noinline
func advanceFour(front, a, b, c, d []int64) int64 {
	a, b, c, d = a[:len(front)], b[:len(front)], c[:len(front)], d[:len(front)]
	var endA, endB, endC, endD int64
	for k, free := range front {
		endA = max(endA, free) + a[k]
		endB = max(endB, endA) + b[k]
		endC = max(endC, endB) + c[k]
		endD = max(endD, endC) + d[k]
		front[k] = endD
	}
	return endA + endB + endC + endD
}
