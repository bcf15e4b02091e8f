package main

import (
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
	return p, nil
}
