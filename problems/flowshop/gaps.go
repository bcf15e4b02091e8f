package flowshop

import (
	"cmp"
	"math"
	"slices"

	"github.com/permlab/permlab/problems"
)

// newHoChang returns a search that narrows a range of positions from both ends.
// It finds the inner job with the largest gap after the range's first job, and the
// one with the least gap before its last. Of the two, the one whose gap is larger
// in size is exchanged into the place beside its end, and stays if that gains.
func (p *Problem) newHoChang() problems.LocalSearch {
	c := p.NewCursor()
	return func(b problems.Budget, order []int, _ float64, depth int) float64 {
		b, value := orUnmetered(b), c.Reset(order)
		for lo, hi := 0, p.n-1; hi-lo > 2 && !b.Done(); {
			u, v, after, before := 0, 0, math.Inf(-1), math.Inf(1)
			for l := lo + 1; l < hi; l++ {
				if gap := p.revisedGap(order[lo], order[l]); gap > after {
					u, after = l, gap
				}
				if gap := p.revisedGap(order[l], order[hi]); gap < before {
					v, before = l, gap
				}
			}
			// If both gaps have the unwanted sign, the smaller does less harm.
			var i, j int
			if (math.Abs(after) > math.Abs(before)) != (after < 0 && before > 0) {
				lo++
				i, j = lo, u
			} else {
				hi--
				i, j = v, hi
			}
			if i == j {
				continue
			}
			if !b.Spend(1) {
				break
			}
			order[i], order[j] = order[j], order[i]
			tried := c.Try(order, i, j, value)
			if tried >= value {
				order[i], order[j] = order[j], order[i]
				continue
			}
			value = tried
			c.Accept(order, i, j)
			b.Report(order, value)
			if depth--; depth == 0 {
				break
			}
		}
		return value
	}
}

// revisedGap sums, over the machines, how much longer job i takes on the next
// machine than job j, which follows it, takes on this one. Negative terms are
// discounted, from 1 on the first machine to 0.1 on the last but one.
func (p *Problem) revisedGap(i, j int) (sum float64) {
	for k := range p.m - 1 {
		gap := float64(p.times[i*p.m+k+1] - p.times[j*p.m+k])
		if gap < 0 {
			gap = float64(gap * (1 - 0.9*float64(k)/float64(max(1, p.m-2))))
		}
		sum += gap
	}
	return sum
}

// The cuts that cut-and-repair makes in a step, and the jobs that it tries in each.
const (
	repairCuts = 2
	repairJobs = 8
)

// newCutAndRepair returns a search whose step cuts the order between the two pairs
// of neighbours with the longest idle time on any machine. For each cut it ranks
// the other jobs by the longest idle time that they would leave there, evaluates
// the first eight, and makes the best of these moves.
func (p *Problem) newCutAndRepair() problems.LocalSearch {
	c := p.NewCursor().(*cursor)
	idle := make([]int64, p.n) // by position
	var cuts, candidates []int
	// first keeps the count positions of least idle.
	first := func(positions []int, count int) []int {
		slices.SortFunc(positions, func(i, j int) int { return cmp.Or(cmp.Compare(idle[i], idle[j]), i-j) })
		return positions[:min(count, len(positions))]
	}
	return func(b problems.Budget, order []int, _ float64, depth int) float64 {
		b, value := orUnmetered(b), c.Reset(order)
		for ok := true; ok; {
			c.extendHeads(p.n)
			cuts = cuts[:0]
			for cut := 1; cut < p.n; cut++ {
				cuts, idle[cut] = append(cuts, cut), -c.longestIdle(cut, order[cut])
			}
			bestFrom, bestTo := 0, 0
			for _, cut := range first(cuts, repairCuts) {
				candidates = candidates[:0]
				for from, job := range order {
					if from != cut-1 && from != cut {
						candidates, idle[from] = append(candidates, from), c.longestIdle(cut, job, order[cut])
					}
				}
				for _, from := range first(candidates, repairJobs) {
					if ok = ok && b.Spend(1); !ok {
						break
					}
					to := cut
					if from < cut {
						to--
					}
					move(order, from, to)
					if tried := c.Try(order, min(from, to), max(from, to), value); tried < value {
						value, bestFrom, bestTo = tried, from, to
						b.Report(order, value)
					}
					move(order, to, from)
				}
			}
			if bestFrom == bestTo {
				break
			}
			move(order, bestFrom, bestTo)
			c.Accept(order, min(bestFrom, bestTo), max(bestFrom, bestTo))
			if depth--; depth == 0 {
				break
			}
		}
		return value
	}
}

// longestIdle returns the longest that any machine waits for one of jobs, if they
// follow the first placed jobs of the current order.
func (c *cursor) longestIdle(placed int, jobs ...int) (longest int64) {
	copy(c.front, c.line(c.heads, placed))
	for _, job := range jobs {
		var end int64
		for k, time := range c.line(c.times, job) {
			longest = max(longest, end-c.front[k])
			end = max(end, c.front[k]) + time
			c.front[k] = end
		}
	}
	return longest
}
