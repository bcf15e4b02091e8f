// Package jobshop is the job shop: every job visits each machine once, by a
// route of its own, and the makespan is minimised.
//
// An order is a permutation with repetition (Bierwirth, OR Spektrum 17, 1995).
// With m machines, item k is an occurrence of job k/m, and a job's i-th
// occurrence in the order, whichever item it is, stands for its i-th operation.
// An operation starts as soon as its job and its machine are free, and never
// moves into an earlier gap.
package jobshop

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/internal/exact"
	"github.com/permlab/permlab/problems/internal/meta"
)

// A Problem is a job-shop instance. It is immutable and safe for concurrent use.
type Problem struct {
	n, m  int
	ops   []operation // ops[job*m+step]
	scale float64     // times are in units of 1/scale

	name, digest   string
	jobs, machines []string
	notes          []string
}

type operation struct {
	time         int64
	job, machine int32
}

// New returns the job shop in which step k of a job takes times[job][k] on
// machine routes[job][k], counted from 0. Decimal times are held exactly, or rounded
// as Notes then says. An operation of time 0 is not skipped: it waits for its machine.
func New[T int | int64 | float64](routes [][]int, times [][]T) (*Problem, error) {
	if len(routes) != len(times) {
		return nil, fmt.Errorf("jobshop: there are %d routes, but %d rows of times", len(routes), len(times))
	}
	m := 0
	if len(routes) > 0 {
		m = len(routes[0])
	}
	for job, route := range routes {
		if problems.CheckOrder(route, m) != nil {
			return nil, fmt.Errorf("jobshop: the route of job %d must hold each machine from 0 to %d once", job, m-1)
		}
	}
	flat, err := exact.Flatten(times, m)
	if err != nil {
		return nil, fmt.Errorf("jobshop: %w", err)
	}
	p, err := build("jobshop", len(routes), m, slices.Concat(routes...), flat)
	return meta.Wrap("jobshop", p, err)
}

func checkSize(n, m int) error {
	if err := cmp.Or(meta.CheckCount(n, "jobs"), meta.CheckCount(m, "machines")); err != nil {
		return err
	}
	return meta.CheckCount(n*m, "operations")
}

// build takes routes, which must be valid, and times job by job.
func build(name string, n, m int, routes []int, times []float64) (*Problem, error) {
	p, notes, err := exact.Fit(func(data ...[]float64) (*Problem, error) { return buildExactly(name, n, m, routes, data[0]) }, times)
	if err == nil {
		p.notes = notes
	}
	return p, err
}

func buildExactly(name string, n, m int, routes []int, times []float64) (*Problem, error) {
	whole, scale, err := exact.Integers(times)
	if err := cmp.Or(checkSize(n, m), err); err != nil {
		return nil, err
	}
	if sum, _ := exact.Magnitude(whole); sum > exact.Limit {
		return nil, exact.ErrRange
	}
	p := &Problem{n: n, m: m, ops: make([]operation, n*m), scale: scale, name: name}
	machines := make([]int64, n*m)
	for i, t := range whole {
		if t < 0 {
			return nil, fmt.Errorf("job %d has the negative time %v", i/m, times[i])
		}
		p.ops[i], machines[i] = operation{t, int32(i / m), int32(routes[i])}, int64(routes[i])
	}
	p.digest = meta.Digest("jobshop", []int64{int64(m), int64(scale)}, machines, whole)
	return p, nil
}

// Named returns a copy of p with a name for the instance, and names for its
// jobs and machines, which may be nil.
func (p *Problem) Named(name string, jobs, machines []string) (*Problem, error) {
	q := *p
	var jobsErr, machinesErr error
	q.name = name
	q.jobs, jobsErr = meta.Labels(jobs, p.n, "jobs")
	q.machines, machinesErr = meta.Labels(machines, p.m, "machines")
	return meta.Wrap("jobshop", &q, cmp.Or(jobsErr, machinesErr))
}

// Notes returns what a user should be told about the data, such as that it was rounded.
func (p *Problem) Notes() []string { return slices.Clone(p.notes) }

// Len returns the number of items, which is that of the operations.
func (p *Problem) Len() int { return len(p.ops) }

// Repeats returns the number of machines m. The items k·m to k·m+m-1 are
// interchangeable occurrences of job k.
func (p *Problem) Repeats() int { return p.m }

// Operations returns copies of the routes and the times, as New takes them.
func (p *Problem) Operations() (routes [][]int, times [][]float64) {
	routes, times = make([][]int, p.n), make([][]float64, p.n)
	for _, op := range p.ops {
		routes[op.job] = append(routes[op.job], int(op.machine))
		times[op.job] = append(times[op.job], float64(op.time)/p.scale)
	}
	return routes, times
}

// Describe returns the instance's name, size and digest. If the jobs have
// names, each item is labelled with its job's.
func (p *Problem) Describe() problems.Info {
	var labels []string
	for _, name := range p.jobs {
		labels = append(labels, slices.Repeat([]string{name}, p.m)...)
	}
	return problems.Info{
		Name: p.name, Kind: "jobshop", Objective: "makespan", Size: fmt.Sprintf("%dx%d", p.n, p.m),
		Len: len(p.ops), Labels: labels, Digest: p.digest,
	}
}

// A state is the shop after the first operations of an order, or, with time
// running backwards, after the last ones. Its 2n+m numbers are the time at which
// each job is free, the same for each machine, and each job's next index in ops.
type state []int64

func (p *Problem) stateLen() int { return 2*p.n + p.m }

// start sets s to the empty shop, in which each job is at the given step.
func (p *Problem) start(s state, step int) {
	clear(s)
	for job := range p.n {
		s[p.n+p.m+job] = int64(job*p.m + step)
	}
}

func (p *Problem) forward(s state, items []int) {
	ops, machines, next := p.ops, s[p.n:], s[p.n+p.m:]
	for _, item := range items {
		job := ops[item].job
		op := &ops[next[job]]
		next[job]++
		end := max(s[job], machines[op.machine]) + op.time
		s[job], machines[op.machine] = end, end
	}
}

// Evaluate returns the makespan of an order, in O(n·m).
func (p *Problem) Evaluate(order []int) float64 {
	var small [256]int64
	s := state(small[:min(p.stateLen(), len(small))])
	if p.stateLen() > len(small) {
		s = make(state, p.stateLen())
	}
	p.start(s, 0)
	p.forward(s, order)
	return float64(slices.Max(s[:p.n])) / p.scale
}

// Schedule returns the schedule that an order stands for.
func (p *Problem) Schedule(order []int) (problems.Schedule, error) {
	if err := problems.CheckOrder(order, p.Len()); err != nil {
		return problems.Schedule{}, fmt.Errorf("jobshop: %w", err)
	}
	schedule := problems.Schedule{Jobs: meta.OrNumbers(p.jobs, p.n), Machines: meta.OrNumbers(p.machines, p.m)}
	s := make(state, p.stateLen())
	p.start(s, 0)
	for i, item := range order {
		job := item / p.m
		op := p.ops[s[p.n+p.m+job]]
		p.forward(s, order[i:i+1])
		schedule.Operations = append(schedule.Operations, problems.Operation{
			Job: job, Machine: int(op.machine), Start: float64(s[job]-op.time) / p.scale, End: float64(s[job]) / p.scale,
		})
	}
	return schedule, nil
}
