package catalog

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/permlab/permlab/internal/text"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/flowshop"
	"github.com/permlab/permlab/problems/jobshop"
	"github.com/permlab/permlab/problems/lop"
	"github.com/permlab/permlab/problems/oas"
	"github.com/permlab/permlab/problems/qap"
	"github.com/permlab/permlab/problems/tsp"
)

// objectives lists each kind's choices, in the order of its package's constants.
var objectives = map[string][]string{
	"flowshop": {"flowtime", "makespan"},
	"oas":      {"profit", "profit-inclusive"},
	"jobshop":  {"makespan"},
	"qap":      nil,
	"tsp":      nil,
	"lop":      nil,
}

func (s settings) check() error {
	if _, ok := objectives[s.kind]; !ok && s.kind != "" {
		return fmt.Errorf("catalog: unknown kind %q; use one of %s", s.kind, strings.Join(slices.Sorted(maps.Keys(objectives)), ", "))
	}
	return nil
}

// choose returns the index of the objective, having checked that the settings
// suit a problem of the given name and kind.
func (s settings) choose(name, kind string) (int, error) {
	choices := objectives[kind]
	i := slices.Index(choices, s.objective)
	switch {
	case s.kind != "" && s.kind != kind:
		return 0, fmt.Errorf("catalog: %s is of the kind %s, not %s", name, kind, s.kind)
	case s.objective == "" || i >= 0:
		return max(i, 0), nil
	case len(choices) < 2:
		return 0, fmt.Errorf("catalog: %s is of the kind %s, which has no choice of objective, so %q does not apply", name, kind, s.objective)
	}
	return 0, fmt.Errorf("catalog: the objective of %s is %s, not %q", name, strings.Join(choices, " or "), s.objective)
}

// read returns the problems in a file of a known kind.
func read(f *text.File, kind string, objective int) ([]problems.Problem, error) {
	switch kind {
	case "flowshop":
		return several(flowshop.Read(f, flowshop.Objective(objective)))
	case "jobshop":
		return several(jobshop.Read(f))
	case "oas":
		return one(oas.Read(f, oas.Objective(objective)))
	case "qap":
		return one(qap.Read(f))
	case "tsp":
		return one(tsp.Read(f))
	}
	return one(lop.Read(f))
}

func one[P problems.Problem](p P, err error) ([]problems.Problem, error) { return several([]P{p}, err) }

func several[P problems.Problem](concrete []P, err error) ([]problems.Problem, error) {
	if err != nil {
		return nil, err
	}
	all := make([]problems.Problem, len(concrete))
	for i, p := range concrete {
		all[i] = p
	}
	return all, nil
}
