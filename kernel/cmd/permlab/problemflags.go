package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/catalog"
)

// problemHelp explains PROBLEM in a command's long help.
const problemHelp = `PROBLEM is a name (ta031, nug30, inversions:50; see "permlab list"), a file, or
file#name or file#3 for one instance of several.`

var (
	problemKinds      = []string{"flowshop", "qap", "oas", "jobshop", "tsp", "lop"}
	problemObjectives = []string{"flowtime", "makespan", "profit", "profit-inclusive"}
)

// problemFlags holds the flags that go with a PROBLEM argument.
type problemFlags struct{ kind, objective string }

func (f *problemFlags) register(c *cobra.Command) {
	c.Flags().StringVar(&f.kind, "kind", "", "the kind of problem in a file whose content does not tell: "+strings.Join(problemKinds, "|"))
	c.Flags().StringVar(&f.objective, "objective", "", "flowtime (default) or makespan for a flow shop; profit (default) or profit-inclusive for order acceptance")
}

// options checks the flags and returns them for catalog.Open and catalog.Set.
func (f *problemFlags) options() ([]catalog.Option, error) {
	if f.kind != "" && !slices.Contains(problemKinds, strings.ToLower(f.kind)) {
		return nil, usagef("unknown --kind %q; use one of %s", f.kind, strings.Join(problemKinds, ", "))
	}
	if f.objective != "" && !slices.Contains(problemObjectives, strings.ToLower(f.objective)) {
		return nil, usagef("unknown --objective %q; use one of %s", f.objective, strings.Join(problemObjectives, ", "))
	}
	return []catalog.Option{catalog.Kind(f.kind), catalog.Objective(f.objective)}, nil
}

// open returns the catalog's reference to a problem, having checked that it resolves.
func (f *problemFlags) open(name string) (problems.Problem, error) {
	options, err := f.options()
	if err != nil {
		return nil, err
	}
	p := catalog.Open(name, options...)
	if _, err := problems.Resolve(p); err != nil {
		return nil, err
	}
	if noted, ok := p.(interface{ Notes() []string }); ok {
		for _, note := range noted.Notes() {
			fmt.Fprintln(os.Stderr, "permlab: note:", note)
		}
	}
	return p, nil
}

// referenceLines compares a value with each of a problem's published ones.
func referenceLines(info problems.Info, value float64) (lines []string) {
	for _, r := range info.References {
		line, gap := fmt.Sprintf("reference %q: %s", r.Name, decimal(r.Value)), value-r.Value
		if info.Maximized {
			gap = r.Value - value
		}
		if r.Value != 0 {
			line += fmt.Sprintf(", deviation %.3f%%", 100*gap/math.Abs(r.Value))
		}
		lines = append(lines, line)
	}
	return lines
}

// listProblems writes the problems' part of "permlab list", in columns parted by tabs.
func listProblems(w io.Writer) {
	fmt.Fprintln(w, "Problems, by set (as in taillard, taillard:50x5, qaplib:nug* or ta031-ta040):")
	for _, l := range catalog.Libraries() {
		origin := "downloaded"
		if l.Generated {
			origin = "built in"
		}
		sizes := strings.Join(l.Sizes, " ")
		if len(l.Sizes) > 12 {
			sizes = l.Sizes[0] + " to " + l.Sizes[len(l.Sizes)-1]
		}
		fmt.Fprintf(w, "  %s\t%s; %s; %s\n", l.Name, l.Kind, l.Source, origin)
		fmt.Fprintf(w, "\t  %d instances, %s to %s; sizes %s\n", len(l.Instances), l.Instances[0], l.Instances[len(l.Instances)-1], sizes)
	}
	fmt.Fprintln(w, "  inversions:N\tand sequential-inversions:N, sequential-pairs:N; add :SEED to relabel the items")
}
