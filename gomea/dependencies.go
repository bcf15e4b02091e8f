package gomea

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/permlab/permlab/gomea/internal/domain"
	"github.com/permlab/permlab/gomea/internal/learn"
	"github.com/permlab/permlab/problems"
)

// DependencySeeding adds a prior δ0 to the dependencies from which the tree is
// learned, as in chapter 8 of Aalvanger (2017):
//
//	δ = PopulationWeight·δ1·δ2 + Weight·Cooling^g·δ0
//
// in a population's generation g, counted from 0. The zero value is off, and any
// setting turns it on. Snapshots hold δ divided by the sum of the two weights.
type DependencySeeding struct {
	// Source is where δ0 comes from. Zero means Matrix if that is set, and
	// FromProblem otherwise.
	Source PriorSource
	// Name picks the problem's measure, such as the flow shop's "rz" or "palmer",
	// or for FromSeeds its heuristic. Empty means the problem's choice.
	Name string
	// Matrix is your own δ0, for any problem: n rows of n numbers from 0 to 1. It
	// must be symmetric, and its diagonal is ignored.
	Matrix [][]float64
	// Weight is the first weight of δ0. Nil means 4. Write new(0.25).
	Weight *float64
	// PopulationWeight is the weight of δ1·δ2. Nil means 1.
	PopulationWeight *float64
	// Cooling is from 0 to 1, where 1 keeps the weights fixed. Nil means 0.8.
	Cooling *float64
}

// A PriorSource is where prior dependencies come from.
type PriorSource int

// The sources.
const (
	// FromProblem asks a problem that is a [problems.Prior].
	FromProblem PriorSource = iota + 1
	// FromSeeds measures δ1·δ2 among the orders of a constructive heuristic, up to
	// one per item, with evenly spaced keys. The problem must be a [problems.Seeder].
	FromSeeds
)

func (p PriorSource) String() string {
	return enumName("PriorSource", int(p), "default", "from-problem", "from-seeds")
}

func (d DependencySeeding) on() bool {
	return d.Source != 0 || d.Name != "" || d.Matrix != nil || d.Weight != nil || d.PopulationWeight != nil || d.Cooling != nil
}

func (d DependencySeeding) weights() *learn.Prior {
	return &learn.Prior{Weight: orElse(d.Weight, 4), PopulationWeight: orElse(d.PopulationWeight, 1), Cooling: orElse(d.Cooling, 0.8)}
}

func (d DependencySeeding) check(n int) error {
	w := d.weights()
	switch sum := w.Weight + w.PopulationWeight; {
	case d.Source < 0 || d.Source > FromSeeds:
		return fmt.Errorf("the setting Dependencies.Source is %d; use FromProblem or FromSeeds", d.Source)
	case w.Weight < 0 || w.PopulationWeight < 0 || !(sum > 0) || math.IsInf(sum, 0):
		return fmt.Errorf("the settings Dependencies.Weight and PopulationWeight are %v and %v; they must be finite, not negative and not both 0", w.Weight, w.PopulationWeight)
	case !(w.Cooling >= 0 && w.Cooling <= 1):
		return fmt.Errorf("the setting Dependencies.Cooling is %v; it must be from 0 to 1", w.Cooling)
	case d.Matrix == nil:
		return nil
	case d.Source != 0 || d.Name != "":
		return errors.New("set either Dependencies.Matrix or a Source and Name, not both")
	case len(d.Matrix) != n:
		return fmt.Errorf("the setting Dependencies.Matrix has %d rows, but the problem has %d items", len(d.Matrix), n)
	}
	for i, row := range d.Matrix {
		if len(row) != n {
			return fmt.Errorf("row %d of Dependencies.Matrix has %d numbers, but the problem has %d items", i, len(row), n)
		}
		for j := range i {
			if mirror := d.Matrix[j][i]; row[j] != mirror && !math.IsNaN(mirror) {
				return fmt.Errorf("the setting Dependencies.Matrix must be symmetric, but [%d][%d] is %v and [%d][%d] is %v", i, j, row[j], j, i, mirror)
			}
		}
	}
	return nil
}

func (k *knowledge) makePrior() (prior *learn.Prior, err error) {
	d, s := k.dependencies, k.s
	prior = d.weights()
	at := func(i, j int) float64 { return d.Matrix[i][j] }
	switch {
	case d.Source == FromSeeds:
		seeds, err := k.construct(d.Name, s.Len())
		if err == nil {
			prior.FillFrom(s.Len(), seeds, s.Done)
		}
		return prior, err
	case d.Matrix == nil:
		source, ok := problems.As[problems.Prior](s.Problem())
		if !ok {
			return nil, fmt.Errorf("%w, or you can give a Matrix", domain.Lacks(s, "prior dependencies", "Prior"))
		}
		if at, err = source.Dependency(d.Name); at == nil || err != nil {
			return nil, cmp.Or(err, fmt.Errorf("the problem has no dependency %q", d.Name))
		}
	}
	prior.Fill(s.Len(), func(i, j int) float64 {
		value := at(i, j)
		if !(value >= 0 && value <= 1) && err == nil {
			err = fmt.Errorf("the dependency of items %d and %d is %v; it must be from 0 to 1", i, j, value)
		}
		return value
	}, s.Done)
	return prior, err
}
