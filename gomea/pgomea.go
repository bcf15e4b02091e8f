package gomea

import (
	"errors"
	"fmt"

	"github.com/permlab/permlab/gomea/internal/ims"
	"github.com/permlab/permlab/gomea/internal/mix"
	"github.com/permlab/permlab/gomea/linkage"
	"github.com/permlab/permlab/gomea/search"
)

// PGOMEA is permutation GOMEA on random keys: Bosman, Luong and Thierens,
// "Expanding from Discrete Cartesian to Permutation Gene-pool Optimal Mixing
// Evolutionary Algorithms", GECCO 2016. The zero value is configuration 3, X-R.
//
// Where the paper is silent, the choices are these. A trial whose keys are
// unchanged is not evaluated; one with new keys and the same order is. A single
// rescaled key goes to a uniform point of its interval. Forced improvement does not
// rescale, and starts once up to 64 members have mixed. A population has converged
// when all its orders are the same. Keys are integers of at least 22 bits.
type PGOMEA struct {
	// Configuration is 1, 2 or 3, as in the paper's section 5.1; zero means 3.
	// With P members, forced improvement starts after 1 + floor(log10 P) generations
	// without gain in 1 and 2, and after ten times as many in 3. Only 1 stops a
	// population that a larger one has overtaken.
	Configuration int
	// Variant turns random rescaling and re-encoding on or off.
	Variant Variant
	// Linkage is the source of the subsets that are mixed.
	Linkage linkage.Model
	// Subsets, if not nil, is a family of subsets of items to use instead.
	Subsets [][]int
	// PopulationSize, if not zero, replaces the interleaved populations of 1, 2,
	// 4, ... members by one of this size, which restarts when it has converged.
	PopulationSize int
	// Seeding puts good orders into new populations.
	Seeding Seeding
	// Hybrid applies a local search to members after mixing.
	Hybrid Hybrid
	// Dependencies blends prior knowledge into the learned tree.
	Dependencies DependencySeeding
}

// A Variant says which of random rescaling (X) and re-encoding (R) pGOMEA uses.
type Variant int

// The paper's variants. The zero value is XR.
const (
	XR Variant = iota // both
	XO                // rescaling only
	OR                // re-encoding only
	OO                // neither
)

func (v Variant) String() string { return enumName("Variant", int(v), "X-R", "X-O", "O-R", "O-O") }

// Name returns "pgomea", or "pgomea-rt" with the random tree.
func (a PGOMEA) Name() string {
	if a.Linkage == linkage.RandomTree {
		return "pgomea-rt"
	}
	return "pgomea"
}

// Revision is raised whenever the result of a seed changes.
func (PGOMEA) Revision() int { return 1 }

// Search runs the algorithm; call it through [search.Solve].
func (a PGOMEA) Search(s *search.Session) error {
	model, badLinkage := chooseLinkage(s.Len(), a.Linkage, a.Subsets)
	scheme, badSize := chooseScheme(s.Len(), a.PopulationSize, 1)
	engine := mix.NewEngine(s)
	known := newKnowledge(s, engine, a.Seeding, a.Hybrid, a.Dependencies)
	err := errors.Join(a.check(), badLinkage, badSize)
	if err == nil {
		err = known.prepare(&model)
	}
	if err != nil {
		return fmt.Errorf("gomea: %w", err)
	}
	scheme.StopOvertaken = a.Configuration == 1
	variation := engine.Keys(mix.KeySettings{
		Linkage: model, Rescale: a.Variant == XR || a.Variant == XO, Reencode: a.Variant == XR || a.Variant == OR,
	})
	scheme.Run(s, func(size int) ims.Population {
		p := &keyPopulation{Population: known.newPopulation(size), known: known, variation: variation, patience: 1 + log10(size)}
		if a.Configuration == 0 || a.Configuration == 3 {
			p.patience *= 10
		}
		p.best = p.BestCost()
		return p
	})
	return nil
}

func (a PGOMEA) check() error {
	if a.Configuration < 0 || a.Configuration > 3 {
		return fmt.Errorf("the setting Configuration is %d; use 1, 2 or 3", a.Configuration)
	}
	if a.Variant < XR || a.Variant > OO {
		return fmt.Errorf("the setting Variant is %d; use XR, XO, OR or OO", a.Variant)
	}
	return nil
}

// A keyPopulation is one of pGOMEA's populations.
type keyPopulation struct {
	*mix.Population
	known     *knowledge
	variation mix.Variation
	best      float64
	stretch   int // generations since best improved
	patience  int
}

func (p *keyPopulation) Step() bool {
	p.known.generation(p.Population, p.variation, mix.Rules{
		Force:   func(changed, _ bool) bool { return !changed || p.stretch > p.patience },
		Replace: true,
	})
	p.stretch++
	if best := p.BestCost(); best < p.best {
		p.best, p.stretch = best, 0
	}
	return !p.Converged()
}
