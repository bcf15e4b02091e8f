package flowshop

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/permlab/permlab/problems/internal/meta"
	"github.com/permlab/permlab/problems/internal/taillard"
)

// A Correlation says which processing times of a structured instance are alike.
type Correlation int

// The kinds of structure.
const (
	JobCorrelated     Correlation = iota // those of one job
	MachineCorrelated                    // those on one machine
	MixedCorrelated                      // those on one machine, with the jobs ranked alike on all
)

// String returns "job", "machine" or "mixed".
func (c Correlation) String() string {
	if c < JobCorrelated || c > MixedCorrelated {
		return fmt.Sprintf("Correlation(%d)", int(c))
	}
	return [...]string{"job", "machine", "mixed"}[c]
}

// A Structure describes the instances of [GenerateCorrelated].
type Structure struct {
	Correlation Correlation
	// Alpha runs from 0, for independent times, to 1, for equal times within a job or machine.
	Alpha float64
	// Low and High bound the times, and lie in 0..10⁹. If both are zero they are 1 and 99.
	Low, High int
}

// GenerateCorrelated returns a structured flow shop as in appendix A of Aalvanger's
// thesis (Utrecht University, 2017). Each job or machine draws its times uniformly from
// a window that covers the share 1-Alpha of Low..High, and lies uniformly within it.
// A mixed instance is a machine-correlated one, with each machine's times handed out
// by the ranks of job-correlated real numbers.
//
// Times are whole, so we round the window's width and draw its start as a whole number.
// With an Alpha of 0, job and machine correlation both give the instance of [Generate].
func GenerateCorrelated(jobs, machines int, s Structure, seed uint64, o Objective) (*Problem, error) {
	name := fmt.Sprintf("%v-correlated-%dx%d-%v-%d", s.Correlation, jobs, machines, s.Alpha, seed)
	if s.Low == 0 && s.High == 0 {
		s.Low, s.High = 1, 99
	}
	if s.Low != 1 || s.High != 99 {
		name += fmt.Sprintf("-%dto%d", s.Low, s.High)
	}
	if s.Low < 0 || s.High < s.Low || s.High > 1e9 {
		return nil, fmt.Errorf("flowshop: the times run from %d to %d; they must rise, within 0 to 1000000000", s.Low, s.High)
	}
	d, err := newDraw(jobs, machines, s.Correlation, s.Alpha, seed)
	if err != nil {
		return nil, err
	}
	width := int(math.Round((1 - s.Alpha) * float64(s.High-s.Low)))
	starts := slices.Repeat([]int{s.Low}, d.groups())
	if s.Low+width < s.High {
		starts = d.several(len(starts), s.Low, s.High-width)
	}
	d.fill(func(_, group int) int { return d.Between(starts[group], starts[group]+width) })
	if s.Correlation == MixedCorrelated {
		d.rankAlike(s.Alpha)
	}
	return d.problem(name, o)
}

// GenerateWatson returns a structured flow shop from the distribution of Watson,
// Barbulescu, Whitley and Howe (INFORMS Journal on Computing 14, 2002); it does not
// reproduce their files. Each job or machine has a mean, within a window that covers
// the share alpha of 1..99, and its times lie up to 1 to 5 from that. In a mixed instance,
// a job lies at the same point of every machine's range, give or take noise.
func GenerateWatson(jobs, machines int, c Correlation, alpha float64, noise int, seed uint64, o Objective) (*Problem, error) {
	if noise < 0 || noise > 98 || noise > 0 && c != MixedCorrelated {
		return nil, fmt.Errorf("flowshop: the noise is %d; it must lie from 0 to 98, and only mixed correlation has any", noise)
	}
	d, err := newDraw(jobs, machines, c, alpha, seed)
	if err != nil {
		return nil, err
	}
	width := int(math.RoundToEven(98 * alpha))
	start := d.Between(1, 99-width)
	means := d.several(d.groups(), start, start+width)
	halves := d.several(d.groups(), 1, 5)
	var ranks []float64
	if c == MixedCorrelated {
		ranks = d.fractions(jobs)
	}
	d.fill(func(job, group int) int {
		low, high := means[group]-halves[group], means[group]+halves[group]
		if ranks != nil {
			middle := low + int(math.Round(float64(high-low)*ranks[job]))
			low, high = middle-noise, middle+noise
		}
		return min(max(d.Between(low, high), 1), 99)
	})
	name := fmt.Sprintf("watson-%v-%dx%d-%v-%d", c, jobs, machines, alpha, seed)
	if noise > 0 {
		name += fmt.Sprintf("-noise%d", noise)
	}
	return d.problem(name, o)
}

// A draw is a structured instance in the making. Its groups are the jobs or the machines.
type draw struct {
	taillard.Generator
	n, m  int
	byJob bool
	times []float64
}

func newDraw(jobs, machines int, c Correlation, alpha float64, seed uint64) (*draw, error) {
	if err := cmp.Or(meta.CheckCount(jobs, "jobs"), meta.CheckCount(machines, "machines"), meta.CheckEntries(jobs, machines)); err != nil {
		return nil, fmt.Errorf("flowshop: %w", err)
	}
	if c < JobCorrelated || c > MixedCorrelated {
		return nil, fmt.Errorf("flowshop: unknown correlation %d; use JobCorrelated, MachineCorrelated or MixedCorrelated", int(c))
	}
	if !(alpha >= 0 && alpha <= 1) {
		return nil, fmt.Errorf("flowshop: alpha is %v; it must lie from 0 to 1", alpha)
	}
	d := &draw{taillard.New(seed), jobs, machines, c == JobCorrelated, make([]float64, jobs*machines)}
	return d, nil
}

func (d *draw) groups() int {
	if d.byJob {
		return d.n
	}
	return d.m
}

func (d *draw) several(count, low, high int) []int {
	values := make([]int, count)
	for i := range values {
		values[i] = d.Between(low, high)
	}
	return values
}

// fractions draws numbers in [0, 1).
func (d *draw) fractions(count int) []float64 {
	values := make([]float64, count)
	for i := range values {
		values[i] = float64(d.Between(0, 1<<30-1)) / (1 << 30)
	}
	return values
}

// fill draws the times machine by machine.
func (d *draw) fill(time func(job, group int) int) {
	for k := range d.m {
		for job := range d.n {
			group := k
			if d.byJob {
				group = job
			}
			d.times[job*d.m+k] = float64(time(job, group))
		}
	}
}

// rankAlike hands out each machine's times by the ranks of job-correlated numbers.
func (d *draw) rankAlike(alpha float64) {
	starts, sorted := d.fractions(d.n), make([]float64, d.n)
	for k := range d.m {
		keys := d.fractions(d.n)
		for job, u := range keys {
			keys[job], sorted[job] = float64(alpha*starts[job])+float64((1-alpha)*u), d.times[job*d.m+k]
		}
		slices.Sort(sorted)
		for rank, job := range sortedBy(keys) {
			d.times[job*d.m+k] = sorted[rank]
		}
	}
}

func (d *draw) problem(name string, o Objective) (*Problem, error) {
	p, err := build(d.n, d.m, d.times, o)
	if err != nil {
		return nil, fmt.Errorf("flowshop: %w", err)
	}
	p.name = name
	return p, nil
}
