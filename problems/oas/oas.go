// Package oas is order acceptance and scheduling on one machine with
// sequence-dependent setup times, as in Cesaret, Oğuz and Salman, "A tabu search
// algorithm for order acceptance and scheduling", Computers & Operations
// Research 39, 2012. Profit is maximised.
//
// The customers' orders, called jobs here, are taken in sequence. Job j, after
// the accepted job i that ended at t, would end at
//
//	C = max(t, Release[j]) + Setup[i][j] + Processing[j]
//
// If that misses its deadline it is rejected, and t and i stay. Otherwise it
// earns Revenue[j] - Weight[j]·max(0, C - Due[j]).
package oas

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/internal/exact"
	"github.com/permlab/permlab/problems/internal/meta"
)

// An Objective says whether a job may end exactly on its deadline; authors differ.
type Objective int

const (
	// Profit rejects a job unless it ends before its deadline, as the program of
	// Guijt et al. (2022) does.
	Profit Objective = iota
	// ProfitInclusive also accepts a job that ends on its deadline.
	ProfitInclusive
)

// String returns "profit" or "profit (inclusive deadlines)".
func (o Objective) String() string {
	switch o {
	case Profit:
		return "profit"
	case ProfitInclusive:
		return "profit (inclusive deadlines)"
	}
	return fmt.Sprintf("Objective(%d)", int(o))
}

// Data is an instance of n jobs. Each slice has n entries, none negative.
type Data struct {
	Release, Processing, Due, Deadline []float64
	// Revenue is a job's earning if it ends by its due date.
	Revenue []float64
	// Weight is the loss per unit of time after the due date. It is usually a
	// quotient, so it is rounded to nine decimals; all else is held exactly, or
	// rounded as the problem's Notes then say.
	Weight []float64
	// FirstSetup is a job's setup time if it comes first.
	FirstSetup []float64
	// Setup[i][j] is the setup time of job j after job i.
	Setup [][]float64
}

// A Problem is an instance with an objective. Its items are the jobs. It is
// immutable and safe for concurrent use.
type Problem struct {
	n    int
	jobs []job
	// busy[i*n+j] is the setup and processing time of job j after job i; row n
	// is for the first job. It is narrow to stay in the cache.
	busy             []int32
	revenue          int64   // of all jobs
	timeScale, scale float64 // the units are 1/timeScale for time and 1/scale for money
	objective        Objective

	name, digest  string
	labels, notes []string
}

type job struct {
	release, due    int64
	latest          int64 // the last end that is accepted
	revenue, weight int64
	processing      int64
}

// New returns the problem with the given data.
func New(d Data, o Objective) (*Problem, error) {
	p, err := build("oas", d, o)
	return meta.Wrap("oas", p, err)
}

func (d Data) check() error {
	n := len(d.Processing)
	if err := meta.CheckSquare(n, "jobs"); err != nil {
		return err
	}
	if len(d.Setup) != n {
		return fmt.Errorf("there are %d rows of setup times for %d jobs", len(d.Setup), n)
	}
	names := []string{"release time", "processing time", "due date", "deadline", "revenue", "weight", "setup time"}
	for k, values := range append([][]float64{d.Release, d.Processing, d.Due, d.Deadline, d.Revenue, d.Weight, d.FirstSetup}, d.Setup...) {
		name := names[min(k, len(names)-1)]
		if len(values) != n {
			return fmt.Errorf("there are %d %ss for %d jobs", len(values), name, n)
		}
		if j := slices.IndexFunc(values, func(v float64) bool { return !(v >= 0) || math.IsInf(v, 0) }); j >= 0 {
			return fmt.Errorf("job %d has the %s %v, which must be finite and not negative", j, name, values[j])
		}
	}
	for j, due := range d.Due {
		if due > d.Deadline[j] {
			return fmt.Errorf("job %d is due at %v, after its deadline %v", j, due, d.Deadline[j])
		}
	}
	return nil
}

func build(name string, d Data, o Objective) (*Problem, error) {
	if o != Profit && o != ProfitInclusive {
		return nil, fmt.Errorf("unknown objective %d; use Profit or ProfitInclusive", int(o))
	}
	if err := d.check(); err != nil {
		return nil, err
	}
	n := len(d.Processing)
	times := slices.Concat(d.Release, d.Processing, d.Due, d.Deadline, slices.Concat(d.Setup...), d.FirstSetup)
	amounts := slices.Concat(d.Revenue, d.Weight)
	exact.Round(amounts[n:], 9)
	p, notes, err := exact.Fit(func(data ...[]float64) (*Problem, error) { return buildExactly(name, n, data[0], data[1], o) }, times, amounts)
	if err == nil {
		p.notes = notes
	}
	return p, err
}

// buildExactly takes the times and the amounts of money end to end, in the order of build.
func buildExactly(name string, n int, allTimes, amounts []float64, o Objective) (*Problem, error) {
	times, timeScale, timesErr := exact.Integers(allTimes)
	money, moneyScale, moneyErr := exact.Integers(amounts)
	if err := cmp.Or(timesErr, moneyErr); err != nil {
		return nil, err
	}
	p := &Problem{
		n: n, jobs: make([]job, n), busy: make([]int32, (n+1)*n),
		timeScale: timeScale, scale: timeScale * moneyScale, objective: o, name: name,
	}
	var magnitude int64
	for j := range p.jobs {
		due, deadline := times[2*n+j], times[3*n+j]
		if !exact.Fits(money[j], int64(timeScale)) || !exact.Fits(money[n+j], deadline-due) {
			return nil, exact.ErrRange
		}
		p.jobs[j] = job{
			release: times[j], processing: times[n+j], due: due, latest: deadline,
			revenue: money[j] * int64(timeScale), weight: money[n+j],
		}
		if o == Profit {
			p.jobs[j].latest--
		}
		p.revenue += p.jobs[j].revenue
		if magnitude += max(p.jobs[j].revenue, money[n+j]*(deadline-due)); magnitude > exact.Limit {
			return nil, exact.ErrRange
		}
	}
	for i, setup := range times[4*n:] {
		if i/n == i%n {
			setup, times[4*n+i] = 0, 0 // never used, so no part of the digest
		}
		busy := setup + p.jobs[i%n].processing
		if busy > math.MaxInt32 {
			return nil, exact.ErrRange
		}
		p.busy[i] = int32(busy)
	}
	p.digest = meta.Digest("oas", []int64{int64(o), int64(timeScale), int64(moneyScale)}, times, money)
	return p, nil
}

// Named returns a copy of p with a name, and names for its jobs, which may be nil.
func (p *Problem) Named(name string, jobs []string) (*Problem, error) {
	q := *p
	var err error
	q.name = name
	q.labels, err = meta.Labels(jobs, p.n, "jobs")
	return meta.Wrap("oas", &q, err)
}

// Notes returns what a user should be told about the data, such as that it was rounded.
func (p *Problem) Notes() []string { return slices.Clone(p.notes) }

// Len returns the number of jobs.
func (p *Problem) Len() int { return p.n }

// Maximized returns true.
func (p *Problem) Maximized() bool { return true }

// Describe returns the instance's name, size, job names and digest.
func (p *Problem) Describe() problems.Info {
	return problems.Info{
		Name: p.name, Kind: "oas", Objective: p.objective.String(), Size: strconv.Itoa(p.n), Len: p.n,
		Maximized: true, Labels: slices.Clone(p.labels), Digest: p.digest,
	}
}

// A state is the machine after some jobs have been offered.
type state struct {
	time int64 // when the last accepted job ends
	row  int   // where that job's row of busy begins
	loss int64 // the revenue forgone so far, which never falls
}

func (p *Problem) empty() state { return state{row: p.n * p.n} }

// offer returns the state after one more job.
func (p *Problem) offer(s state, item int) state {
	j := &p.jobs[item]
	end := max(s.time, j.release) + int64(p.busy[s.row+item])
	if end > j.latest {
		s.loss += j.revenue
		return s
	}
	return state{end, item * p.n, s.loss + j.weight*max(0, end-j.due)}
}

func (p *Problem) profit(loss int64) float64 { return float64(p.revenue-loss) / p.scale }

// Evaluate returns the profit of an order of the jobs, in O(n).
func (p *Problem) Evaluate(order []int) float64 {
	s := p.empty()
	for _, item := range order {
		s = p.offer(s, item)
	}
	return p.profit(s.loss)
}

// Schedule returns the accepted jobs with their times, and the rejected ones.
func (p *Problem) Schedule(order []int) (problems.Schedule, error) {
	if err := problems.CheckOrder(order, p.n); err != nil {
		return problems.Schedule{}, fmt.Errorf("oas: %w", err)
	}
	schedule := problems.Schedule{Jobs: meta.OrNumbers(p.labels, p.n), Machines: meta.OrNumbers(nil, 1)}
	s := p.empty()
	for _, item := range order {
		before, processing := s, p.jobs[item].processing
		if s = p.offer(s, item); s.row == before.row {
			schedule.Rejected = append(schedule.Rejected, item)
			continue
		}
		schedule.Operations = append(schedule.Operations, problems.Operation{
			Job: item, Start: float64(s.time-processing) / p.timeScale, End: float64(s.time) / p.timeScale,
			Setup: float64(int64(p.busy[before.row+item])-processing) / p.timeScale,
		})
	}
	return schedule, nil
}
