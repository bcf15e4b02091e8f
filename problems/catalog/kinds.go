package catalog

import (
	"io"
	"slices"

	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/flowshop"
	"github.com/permlab/permlab/problems/internal/format"
	"github.com/permlab/permlab/problems/jobshop"
	"github.com/permlab/permlab/problems/lop"
	"github.com/permlab/permlab/problems/oas"
	"github.com/permlab/permlab/problems/qap"
	"github.com/permlab/permlab/problems/tsp"
)

// A kind is a family of problems that a file can hold.
type kind struct {
	name string
	// objectives is in the order of the package's constants.
	objectives []objective
	read       func(r io.Reader, objective int) ([]problems.Problem, error)
}

// An objective has a name for the option, and one in a problem's Info.
type objective struct{ option, described string }

// kinds is the one list of them: the options, the command's flags and stored runs all go by it.
var kinds = []*kind{
	{
		name:       format.FlowShop,
		objectives: []objective{{"flowtime", flowshop.FlowTime.String()}, {"makespan", flowshop.Makespan.String()}},
		read: func(r io.Reader, o int) ([]problems.Problem, error) {
			return several(flowshop.Read(r, flowshop.Objective(o)))
		},
	},
	{
		name: format.QAP,
		read: func(r io.Reader, _ int) ([]problems.Problem, error) { return one(qap.Read(r)) },
	},
	{
		name:       format.OAS,
		objectives: []objective{{"profit", oas.Profit.String()}, {"profit-inclusive", oas.ProfitInclusive.String()}},
		read:       func(r io.Reader, o int) ([]problems.Problem, error) { return one(oas.Read(r, oas.Objective(o))) },
	},
	{
		name:       format.JobShop,
		objectives: []objective{{"makespan", "makespan"}},
		read:       func(r io.Reader, _ int) ([]problems.Problem, error) { return several(jobshop.Read(r)) },
	},
	{
		name: format.TSP,
		read: func(r io.Reader, _ int) ([]problems.Problem, error) { return one(tsp.Read(r)) },
	},
	{
		name: format.LOP,
		read: func(r io.Reader, _ int) ([]problems.Problem, error) { return one(lop.Read(r)) },
	},
}

// Kinds returns the names that [Kind] takes, such as "flowshop".
func Kinds() []string {
	var names []string
	for _, k := range kinds {
		names = append(names, k.name)
	}
	return names
}

func findKind(name string) *kind {
	if i := slices.IndexFunc(kinds, func(k *kind) bool { return k.name == name }); i >= 0 {
		return kinds[i]
	}
	return nil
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
