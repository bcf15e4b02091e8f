package flowshop

import "github.com/permlab/permlab/problems"

// A flowProfile is the schedule of a complete or partial order, with what a delay
// costs at each point of it.
//
// The flow time of the jobs from position i on is a sum of longest paths, and so is
// convex in the times at which the machines are free before i. Its slope for a machine
// is the number of those paths that start there. The tangent is a lower bound for any
// other times, and it rules out most moves as soon as their last change is scheduled.
type flowProfile struct {
	*Problem
	order  []int
	heads  []int64 // row i: when each machine is free before position i
	slopes []int64 // row i: the slopes at heads
	flows  []int64 // flows[i] is the flow time of the first i jobs
	front  []int64
}

func newFlowProfile(p *Problem) *flowProfile {
	size := (p.n + 1) * p.m
	return &flowProfile{p, make([]int, 0, p.n), make([]int64, size), make([]int64, size), make([]int64, p.n+1), make([]int64, p.m)}
}

// load makes order the current one and returns its flow time, in O(n·m).
func (f *flowProfile) load(order []int) int64 {
	same := 0
	for same < min(len(order), len(f.order)) && order[same] == f.order[same] {
		same++
	}
	f.order = append(f.order[:same], order[same:]...)
	for i := same; i < len(order); i++ {
		f.flows[i+1] = f.flows[i] + f.after(row(f.heads, i+1, f.m), row(f.heads, i, f.m), order[i])
	}
	clear(row(f.slopes, len(order), f.m))
	for i := len(order) - 1; i >= 0; i-- {
		pullSlopes(row(f.slopes, i, f.m), f.slopes[(i+1)*f.m:], f.heads[i*f.m:], f.heads[(i+1)*f.m:])
	}
	return f.flows[len(order)]
}

// pullSlopes follows the longest paths back through one job, whose own path joins them.
//
//go:noinline
func pullSlopes(slopes, later, free, ends []int64) {
	later, free, ends = later[:len(slopes)], free[:len(slopes)], ends[:len(slopes)]
	paths := int64(1)
	for k := len(slopes) - 1; k > 0; k-- {
		paths += later[k]
		waitedForJob := (free[k] - ends[k-1]) >> 63
		slopes[k], paths = paths&^waitedForJob, paths&waitedForJob
	}
	slopes[0] = paths + later[0]
}

// after schedules a job on machines that are free at the given times. It writes its
// completion times to ends, and returns the last.
//
//go:noinline
func (f *flowProfile) after(ends, free []int64, job int) (end int64) {
	ends, free = ends[:f.m], free[:f.m]
	for k, t := range row(f.times, job, f.m) {
		end = max(end, free[k]) + t
		ends[k] = end
	}
	return end
}

// try returns the flow time with jobs in place of the positions from first up to
// stop, or any value above limit if it is.
func (f *flowProfile) try(jobs []int, first, stop int, limit int64) int64 {
	flow, free, n := f.flows[first], row(f.heads, first, f.m), len(f.order)
	for {
		for ; len(jobs) >= 4; jobs, free = jobs[4:], f.front {
			copy(f.front, free)
			flow += advanceFour(f.front, f.times[jobs[0]*f.m:], f.times[jobs[1]*f.m:], f.times[jobs[2]*f.m:], f.times[jobs[3]*f.m:])
		}
		for _, job := range jobs {
			flow, free = flow+f.after(f.front, free, job), f.front
		}
		change, uniform := tangent(free, f.heads[stop*f.m:], f.slopes[stop*f.m:])
		if bound := flow + f.flows[n] - f.flows[stop] + change; bound > limit || uniform || stop == n {
			return bound
		}
		jobs = f.order[stop:min(n, stop+4)]
		stop += len(jobs)
	}
}

// tangent bounds the change of flow time by moving heads to front. If all move alike,
// the bound is exact.
//
//go:noinline
func tangent(front, heads, slopes []int64) (change int64, uniform bool) {
	heads, slopes = heads[:len(front)], slopes[:len(front)]
	first, differences := front[0]-heads[0], int64(0)
	for k, free := range front {
		delay := free - heads[k]
		change, differences = change+delay*slopes[k], differences|(delay^first)
	}
	return change, differences == 0
}

// best returns the first of the places 0..len(order) at which job gives the least
// flow time, if that is below limit. Otherwise the value returned is not. If the
// budget ends meanwhile, ok is false.
func (f *flowProfile) best(b problems.Budget, order []int, job int, limit int64) (place int, value int64, ok bool) {
	f.load(order)
	value = limit
	// Late places are the cheap ones, and they give the early ones a bound.
	for i := len(order); i >= 0; i-- {
		if i%16 == 15 && b.Done() {
			return 0, limit, false
		}
		if flow := f.try([]int{job}, i, i, value); flow <= value {
			place, value = i, flow
		}
	}
	return place, value, true
}
