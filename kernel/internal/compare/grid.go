// Package compare sorts runs by instance and algorithm and measures them
// against reference values. Plots and tables share it, so they agree on what is
// grouped, what is left out, and what a deviation is against.
package compare

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/lab"
	"github.com/permlab/permlab/problems"
)

// A Grid has a cell for each instance and algorithm, both in order of first appearance.
type Grid struct {
	Algorithms []string
	Instances  []*Instance
	// failure is the first run that failed, if any did.
	failure *lab.Result
}

// An Instance is a row of a Grid.
type Instance struct {
	problems.Info
	// Reference is what deviations are measured against. Its value is NaN if no
	// value is published and no run found a finite one.
	Reference problems.Reference
	// Cells is indexed like the grid's algorithms.
	Cells []Cell
}

// A Cell has one algorithm's runs on one instance.
type Cell struct {
	// Runs has the complete and feasible ones, and Infeasible the other complete ones.
	Runs, Infeasible             []*lab.Result
	Missing, Interrupted, Failed int
}

// Lost returns the number of runs that the cell should have and does not.
func (c Cell) Lost() int { return c.Missing + c.Interrupted + c.Failed + len(c.Infeasible) }

// Gather returns the runs of the sources. Runs that differ in more than their
// seed differ in the name of their algorithm or their instance.
func Gather(sources []lab.Source) ([]*lab.Result, error) {
	results, err := lab.Join(sources...).Results()
	if err == nil && len(results) == 0 {
		err = errors.New("there are no runs; give a run, an experiment or a store that has some")
	}
	return results, err
}

// Load returns the grid of the sources' runs; see New.
func Load(sources []lab.Source, against string) (*Grid, error) {
	results, err := Gather(sources)
	if err != nil {
		return nil, err
	}
	return New(results, against, false)
}

// New returns the grid of runs that come from Gather. against names the
// reference; "" means each instance's first, or else the best value found. If
// unfinished is true, a cell whose runs were all cut short keeps them, under an
// algorithm's name that says so.
func New(results []*lab.Result, against string, unfinished bool) (*Grid, error) {
	finished := map[[2]string]bool{}
	for _, r := range results {
		if unfinished && r.Complete() {
			finished[[2]string{r.Problem.Name, r.Algorithm}] = true
		}
	}
	g := &Grid{}
	algorithms, instances := map[string]int{}, map[string]*Instance{}
	for _, r := range results {
		name, counts := r.Algorithm, r.Complete() && !math.IsNaN(r.Value) && r.Violation == 0
		if unfinished && r.Violation == 0 && len(r.Trace) > 0 && !finished[[2]string{r.Problem.Name, name}] {
			name, counts = fmt.Sprintf("%s (%s)", name, r.Stop), true
		}
		a, ok := algorithms[name]
		if !ok {
			a, algorithms[name] = len(g.Algorithms), len(g.Algorithms)
			g.Algorithms = append(g.Algorithms, name)
		}
		in := instances[r.Problem.Name]
		if in == nil {
			in = &Instance{Info: r.Problem}
			instances[in.Name], g.Instances = in, append(g.Instances, in)
		}
		if in.Maximized != r.Problem.Maximized {
			return nil, fmt.Errorf("some runs minimise %s and others maximise it", in.Name)
		}
		if len(r.Problem.References) > len(in.References) || in.Len == 0 && r.Problem.Len > 0 {
			in.Info = r.Problem
		}
		for len(in.Cells) <= a {
			in.Cells = append(in.Cells, Cell{})
		}
		failed := r.Stop == search.Failed || r.Complete() && math.IsNaN(r.Value)
		if failed && g.failure == nil {
			g.failure = r
		}
		switch c := &in.Cells[a]; {
		case counts:
			c.Runs = append(c.Runs, r)
		case r.Complete() && r.Violation > 0:
			c.Infeasible = append(c.Infeasible, r)
		case r.Stop == search.Interrupted:
			c.Interrupted++
		case failed:
			c.Failed++
		default:
			c.Missing++
		}
	}

	// A store does not know what was planned. An algorithm is taken to need as
	// many runs on each instance as it has on any.
	planned, usable := g.planned(), false
	for _, in := range g.Instances {
		in.Cells = append(in.Cells, make([]Cell, len(g.Algorithms)-len(in.Cells))...)
		for a := range in.Cells {
			c := &in.Cells[a]
			c.Missing += planned[a] - len(c.Runs) - c.Lost()
			usable = usable || len(c.Runs) > 0
		}
		if err := in.choose(against); err != nil {
			return nil, err
		}
	}
	if !usable {
		lack := "no run is complete: "
		if slices.ContainsFunc(results, func(r *lab.Result) bool { return r.Complete() && r.Violation > 0 }) {
			lack = "no complete run is feasible: "
		}
		return nil, errors.New(lack + g.losses() + g.cause(". "))
	}
	return g, nil
}

func (g *Grid) planned() []int {
	planned := make([]int, len(g.Algorithms))
	for _, in := range g.Instances {
		for a, c := range in.Cells {
			planned[a] = max(planned[a], len(c.Runs)+c.Lost())
		}
	}
	return planned
}

// losses lists the runs that are left out, by algorithm.
func (g *Grid) losses() string {
	var all []string
	for a, name := range g.Algorithms {
		var sum Cell
		var where, what []string
		for _, in := range g.Instances {
			if c := in.Cells[a]; c.Lost() > 0 {
				sum.Missing, sum.Interrupted, sum.Failed = sum.Missing+c.Missing, sum.Interrupted+c.Interrupted, sum.Failed+c.Failed
				sum.Infeasible, where = append(sum.Infeasible, c.Infeasible...), append(where, in.Name)
			}
		}
		for i, n := range []int{sum.Missing, sum.Interrupted, sum.Failed, len(sum.Infeasible)} {
			if n > 0 {
				what = append(what, fmt.Sprint(n, " ", []string{"missing", "interrupted", "failed", "infeasible"}[i]))
			}
		}
		if where != nil {
			all = append(all, fmt.Sprintf("%s, %s on %s", name, List(what, 3), List(where, 3)))
		}
	}
	return strings.Join(all, "; ")
}

// cause returns a sentence, without its full stop, on why the first failed run
// failed. It starts with the given separator, and is empty if no run failed.
func (g *Grid) cause(separator string) string {
	r := g.failure
	if r == nil {
		return ""
	}
	why := "no error was recorded"
	if r.Err != nil {
		why = oneLine(r.Err.Error())
	} else if r.Complete() {
		why = "its value is NaN"
	}
	return fmt.Sprintf("%sFirst error (%s on %s, seed %d): %s", separator, r.Algorithm, r.Problem.Name, r.Seed, why)
}

// oneLine shortens a message to fit in a note under a figure.
func oneLine(message string) string {
	const most = 240
	letters := []rune(strings.Join(strings.Fields(message), " "))
	if len(letters) > most {
		return string(letters[:most]) + "…"
	}
	return strings.TrimSuffix(string(letters), ".")
}

// Gaps returns a note on the runs that are left out or failed, if any are.
func (g *Grid) Gaps() []string {
	if losses := g.losses(); losses != "" {
		return []string{"Runs left out: " + losses + g.cause(". ") + "."}
	}
	if g.failure != nil {
		return []string{g.cause("") + "."} // the run is shown as far as it got
	}
	return nil
}

// TooFew returns an error that says what a grid lacks, with the lost runs that may explain it.
func (g *Grid) TooFew(need string) error {
	return errors.New(strings.TrimSuffix(strings.Join(append([]string{need}, g.Gaps()...), ". "), "."))
}

// Budgets returns sentences on where budgets differ, although results stand side
// by side or are averaged: between algorithms, and between instances of one size.
func (g *Grid) Budgets() (notes []string) {
	differ := func(cells []Cell) bool {
		budgets := map[[2]int64]bool{}
		for _, c := range cells {
			if len(c.Runs) > 0 {
				budgets[[2]int64{c.Runs[0].Options.Evaluations, int64(c.Runs[0].Options.Time)}] = true
			}
		}
		delete(budgets, [2]int64{}) // an imported run's is unknown
		return len(budgets) > 1
	}
	var instances, sizes []string
	for _, in := range g.Instances {
		if differ(in.Cells) {
			instances = append(instances, in.Name)
		}
	}
	for _, group := range g.Groups(true) {
		for a := range g.Algorithms {
			var cells []Cell
			for _, in := range group.Instances {
				cells = append(cells, in.Cells[a])
			}
			if differ(cells) {
				sizes = append(sizes, group.Label)
				break
			}
		}
	}
	if instances != nil {
		notes = append(notes, "The algorithms had different budgets on "+List(instances, 4)+".")
	}
	if sizes != nil {
		notes = append(notes, "Budgets differ among the instances of size "+List(sizes, 4)+".")
	}
	return notes
}

// Runs says how many runs each algorithm has on an instance, as in "20 runs".
func (g *Grid) Runs() string {
	planned := g.planned()
	if lo, hi := slices.Min(planned), slices.Max(planned); lo != hi {
		return fmt.Sprintf("%d to %d runs", lo, hi)
	}
	return Count(planned[0], "run")
}

// Repeated reports whether any cell has more than one run.
func (g *Grid) Repeated() bool { return slices.Max(g.planned()) > 1 }

// Count writes a number with a noun that agrees with it.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// List joins names as a sentence does, and counts those past the given number.
func List(names []string, most int) string {
	if len(names) > most {
		names = append(slices.Clip(names[:most]), fmt.Sprint(len(names)-most, " more"))
	}
	if n := len(names); n > 1 {
		return strings.Join(names[:n-1], ", ") + " and " + names[n-1]
	}
	return strings.Join(names, "")
}

// Distinct returns what the instances say, without repeats or empty answers.
func Distinct(instances []*Instance, say func(*Instance) string) []string {
	var all []string
	seen := map[string]bool{"": true}
	for _, in := range instances {
		if s := say(in); !seen[s] {
			all, seen[s] = append(all, s), true
		}
	}
	return all
}
