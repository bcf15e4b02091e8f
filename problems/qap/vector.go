package qap

import (
	"math"

	"github.com/permlab/permlab/internal/cpu"
)

// A vectorCursor keeps each plane's b with its columns in the current order.
// The pairs that have an unchanged end are then products of whole rows, which
// the CPU takes 16 at a time. So are those with an end in a run of items that
// moved together; only the remaining pairs need look-ups.
type vectorCursor struct {
	*cursor[int16]
	permuted [][]int16 // permuted[plane][u*stride+j] = b[u][order[j]], then a row of zeros
	keep     []int16   // all bits set at an unchanged position, else none
	window   []int16   // stride entries with all bits set, then a vector with none
	position []int     // of each item in the current order

	rows  []rowOffsets
	runs  []run
	loose []int
}

// A run is a stretch of a trial that the current order has, starting at was.
type run struct{ start, was, length int }

// shortestRun is the length from which a run repays a pass of the vector kernel.
const shortestRun = 5

// rowOffsets locates a changed position's row of a, and the rows of its new
// and old items.
type rowOffsets struct{ a, now, was int }

// vectorFits reports whether rowChanges can run without overflow.
func vectorFits(t *terms[int16]) bool {
	if cpu.Active() < cpu.AVX2 {
		return false
	}
	for _, pl := range t.planes {
		var largestB, largestRow int64
		for i := range t.n {
			var sum int64
			for j, a := range t.row(pl.a, i) {
				b := pl.b[i*t.stride+j]
				sum, largestB = sum+int64(max(a, -a)), max(largestB, int64(max(b, -b)))
			}
			largestRow = max(largestRow, sum)
		}
		if 4*largestB > math.MaxInt16 || 4*largestB*largestRow > math.MaxInt32 {
			return false
		}
	}
	return true
}

func newVectorCursor(c *cursor[int16]) *vectorCursor {
	v := &vectorCursor{
		cursor: c, keep: make([]int16, c.stride), window: make([]int16, c.stride+vectorLen), position: make([]int, c.n),
		rows: make([]rowOffsets, c.n), runs: make([]run, c.n), loose: make([]int, c.n),
	}
	for range c.planes {
		v.permuted = append(v.permuted, make([]int16, (c.n+1)*c.stride+vectorLen))
	}
	for j := range v.keep {
		v.keep[j], v.window[j] = -1, -1
	}
	return v
}

func (c *vectorCursor) Reset(order []int) float64 {
	c.permute(order, 0)
	for i, item := range order {
		c.position[item] = i
	}
	return c.cursor.Reset(order)
}

// permute puts items in the columns from first on.
func (c *vectorCursor) permute(items []int, first int) {
	for k, pl := range c.planes {
		for u := range c.n {
			from, to := c.row(pl.b, u), c.row(c.permuted[k], u)[first:][:len(items)]
			for j, item := range items {
				to[j] = from[item]
			}
		}
	}
}

func (c *vectorCursor) Try(order []int, first, last int, _ float64) float64 {
	delta := c.compare(order, first, last)
	if c.dense(first, last) {
		c.changed = c.changed[:0]
		for i := first; i <= last; i++ {
			c.changed = append(c.changed, i)
		}
		delta += c.withinByRuns(order, first, last)
	} else {
		delta += c.among(order, c.changed)
	}
	rows := c.rows[:len(c.changed)]
	for k, i := range c.changed {
		c.keep[i] = 0
		rows[k] = rowOffsets{i * c.stride, order[i] * c.stride, c.order[i] * c.stride}
	}
	var twice int64
	for k, pl := range c.planes {
		twice += rowChanges(pl.a, c.permuted[k], c.keep, rows)
	}
	for _, i := range c.changed {
		c.keep[i] = -1
	}
	c.tried = c.value + delta + twice/2
	return float64(c.tried) / c.scale
}

// withinByRuns sums the pairs among the positions first..last.
func (c *vectorCursor) withinByRuns(order []int, first, last int) int64 {
	runs, loose := c.runs[:0], c.loose[:0]
	for i := first; i <= last; {
		r := run{i, c.position[order[i]], 1}
		for i++; i <= last && c.position[order[i]] == r.was+r.length; i++ {
			r.length++
		}
		if r.length >= shortestRun {
			runs = append(runs, r)
			continue
		}
		for j := r.start; j < i; j++ {
			loose = append(loose, j)
		}
	}
	if 3*len(loose) > 2*(last-first+1) {
		return c.within(order[first:last+1], first)
	}
	// With a row of zeros for the old item, the kernel gives twice a plain product.
	rows := c.rows[:0]
	add := func(i int) { rows = append(rows, rowOffsets{i * c.stride, order[i] * c.stride, c.n * c.stride}) }
	for _, i := range loose {
		add(i)
	}
	var quadruple int64
	for _, r := range runs {
		before := len(rows)
		for i := range r.length {
			add(r.start + i)
		}
		mask := c.window[c.stride-r.length:][:(r.length+vectorLen-1)/vectorLen*vectorLen]
		for k, pl := range c.planes {
			a, b := pl.a[r.start:], c.permuted[k][r.was:]
			// A run's own pairs are met from both ends.
			quadruple += 2*rowChanges(a, b, mask, rows[:before]) + rowChanges(a, b, mask, rows[before:])
		}
	}
	return quadruple/4 + c.among(order, loose)
}

// dense reports whether so many positions changed that it is faster to treat
// the whole stretch as changed.
func (c *vectorCursor) dense(first, last int) bool { return 10*len(c.changed) > 7*(last-first+1) }

func (c *vectorCursor) Accept(order []int, first, last int) {
	if c.dense(first, last) {
		c.permute(order[first:last+1], first)
	} else {
		for k, pl := range c.planes {
			for _, j := range c.changed {
				from, to := pl.b[order[j]:], c.permuted[k][j:]
				for at := 0; at < c.n*c.stride; at += c.stride {
					to[at] = from[at]
				}
			}
		}
	}
	for _, i := range c.changed {
		c.position[order[i]] = i
	}
	c.cursor.Accept(order, first, last)
}

// rowChangesGo specifies rowChanges. It returns twice the change in the pairs
// with one unchanged end, less twice the old value of the pairs with none, which
// it meets from both ends.
func rowChangesGo(a, b, keep []int16, rows []rowOffsets) (total int64) {
	for _, r := range rows {
		for j, mask := range keep {
			now, was := b[r.now+j], b[r.was+j]
			total += int64(a[r.a+j]) * int64((2*now-was)&mask-was)
		}
	}
	return total
}
