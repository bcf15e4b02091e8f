package flowshop

import "slices"

// TaillardBound returns the lower bound on the makespan of Taillard (EJOR 64, 1993),
// whatever the objective of p. It is the longest job, or if that is more, a machine's
// load plus the least time that any job needs before it and the least after it.
func (p *Problem) TaillardBound() float64 {
	loads := make([]int64, p.m)
	heads, tails := slices.Repeat([]int64{unbounded}, p.m), slices.Repeat([]int64{unbounded}, p.m)
	var bound int64
	for times := range slices.Chunk(p.times, p.m) {
		head, tail := int64(0), sumOf(times)
		bound = max(bound, tail)
		for k, t := range times {
			tail -= t
			loads[k], heads[k], tails[k] = loads[k]+t, min(heads[k], head), min(tails[k], tail)
			head += t
		}
	}
	for k, load := range loads {
		bound = max(bound, heads[k]+load+tails[k])
	}
	return p.inUnits(bound)
}

// ProportionateBound returns the lower bound on the makespan of Watson et al. (INFORMS
// Journal on Computing 14, 2002), whatever the objective of p. It is the longest job
// plus, for each other job, the lesser of its times on the first and the last machine.
// On job-correlated instances it is usually above [Problem.TaillardBound].
func (p *Problem) ProportionateBound() float64 {
	var ends, longest, inner int64
	for times := range slices.Chunk(p.times, p.m) {
		total, end := sumOf(times), min(times[0], times[p.m-1])
		if ends += end; total > longest || total == longest && total-end > inner {
			longest, inner = total, total-end
		}
	}
	return p.inUnits(ends + inner)
}

func sumOf(times []int64) (sum int64) {
	for _, t := range times {
		sum += t
	}
	return sum
}
