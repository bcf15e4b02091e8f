package gomea

import (
	"errors"
	"fmt"

	"github.com/permlab/permlab/gomea/internal/ims"
	"github.com/permlab/permlab/gomea/internal/mix"
	"github.com/permlab/permlab/gomea/linkage"
	"github.com/permlab/permlab/gomea/search"
)

// QGOMEA is GOMEA on the permutations themselves, with the differential and the
// reorder crossover: Guijt, Luong, Bosman and de Weerdt, "On the impact of linkage
// learning, gene-pool optimal mixing, and non-redundant encoding on permutation
// optimization", Swarm and Evolutionary Computation 70, 2022. The zero value has
// the learned tree, OX repair and no forced improvement.
//
// The differential crossover follows the paper's Eq. 3 and worked example, not
// the signs of its Algorithm 2. As in the authors' program, an unchanged order is
// not evaluated, and a population of P stops when its members are all the same or
// it has found no overall best for more than 1 + 200·floor(log10 P) generations.
// The tree is true UPGMA, which that program's is not, so results with the learned
// tree can differ from the published ones.
type QGOMEA struct {
	// Linkage is the source of the subsets that are mixed. Trees lose their
	// subsets of 5n/6 items or more.
	Linkage linkage.Model
	// Subsets, if not nil, is a family of subsets of items to use instead.
	Subsets [][]int
	// Repair says what becomes of the items that a differential crossover displaces.
	Repair Repair
	// ForcedImprovement mixes a member with the elitist if mixing did not improve
	// it, or after 10 + 10·floor(log10 P) generations without an overall best.
	ForcedImprovement bool
	// Inverse searches the inverse permutation, so that subsets hold positions
	// instead of items. Results are still orders of items.
	Inverse bool
	// PopulationSize, if not zero, replaces the interleaved populations of 4, 8,
	// 16, ... members by one of this size, which restarts when it stops.
	PopulationSize int
	// Seeding puts good orders into new populations.
	Seeding Seeding
	// Hybrid applies a local search to members after mixing.
	Hybrid Hybrid
}

// A Repair makes a permutation of the result of a differential crossover.
type Repair int

// The repairs. The zero value is OX.
const (
	OX  Repair = iota // the other items keep their relative order
	PMX               // the other items keep their positions, unless displaced
)

func (r Repair) String() string { return enumName("Repair", int(r), "ox", "pmx") }

// Name returns "qgomea", with "-rt" for the random tree and "-pmx" for PMX repair.
func (a QGOMEA) Name() string {
	name := "qgomea"
	if a.Linkage == linkage.RandomTree {
		name += "-rt"
	}
	if a.Repair == PMX {
		name += "-pmx"
	}
	return name
}

// Revision is raised whenever the result of a seed changes.
func (QGOMEA) Revision() int { return 1 }

// Search runs the algorithm; call it through [search.Solve].
func (a QGOMEA) Search(s *search.Session) error {
	model, badLinkage := chooseLinkage(s.Len(), a.Linkage, a.Subsets)
	scheme, badSize := chooseScheme(s.Len(), a.PopulationSize, 4)
	engine := mix.NewEngine(s)
	known := newKnowledge(s, engine, a.Seeding, a.Hybrid, DependencySeeding{})
	err := errors.Join(a.check(), badLinkage, badSize)
	if err == nil {
		err = known.prepare(&model)
	}
	if err != nil {
		return fmt.Errorf("gomea: %w", err)
	}
	variation := engine.Orders(mix.OrderSettings{Linkage: model, PMX: a.Repair == PMX, Inverse: a.Inverse})
	scheme.Run(s, func(size int) ims.Population {
		return &orderPopulation{Population: known.newPopulation(size), known: known, variation: variation, forced: a.ForcedImprovement}
	})
	return nil
}

func (a QGOMEA) check() error {
	if a.Repair != OX && a.Repair != PMX {
		return fmt.Errorf("the setting Repair is %d; use OX or PMX", a.Repair)
	}
	if a.Inverse && a.Hybrid.ModelSwap {
		return errors.New("the setting Hybrid.ModelSwap needs subsets of items, but with Inverse they hold positions")
	}
	return nil
}

// An orderPopulation is one of qGOMEA's populations.
type orderPopulation struct {
	*mix.Population
	known     *knowledge
	variation mix.Variation
	forced    bool
	stretch   int // its generations since it last found an overall best
}

func (p *orderPopulation) Step() bool {
	before, digits := p.known.engine.EliteCost(), log10(len(p.Members))
	p.known.generation(p.Population, p.variation, mix.Rules{
		Force: func(_, improved bool) bool { return p.forced && (!improved || p.stretch > 10+10*digits) },
	})
	if p.stretch++; p.known.engine.EliteCost() < before {
		p.stretch = 0
	}
	return p.stretch <= 1+200*digits && !p.Converged()
}
