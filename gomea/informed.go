package gomea

import (
	"fmt"

	"github.com/permlab/permlab/gomea/internal/domain"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
)

// Informed is pGOMEA with the domain knowledge that the problem recommends, as in
// chapter 10 of Aalvanger, "Incorporating Domain Knowledge in Permutation Gene-pool
// Optimal Mixing Evolutionary Algorithms", MSc thesis, Utrecht University, 2017.
// Every population gets the problem's seeds. If the problem recommends a local
// search, that follows whenever mixing has changed a member.
//
// On the flow shop this is Algorithm 6 for flow time, seeded by LR(n), and
// Algorithm 8 for makespan, seeded by CDS and improved by NEH insertion. Any other
// problem must be a [problems.Seeder]. For other choices, use the settings of [PGOMEA].
type Informed struct {
	// Count is the most seeds to make. Zero means all that the heuristic can, up to
	// one per item.
	Count int
}

// Name returns "pgomea-informed".
func (Informed) Name() string { return "pgomea-informed" }

// Revision is raised whenever the result of a seed changes.
func (Informed) Revision() int { return PGOMEA{}.Revision() }

// Search runs the algorithm; call it through [search.Solve].
func (a Informed) Search(s *search.Session) error {
	if a.Count < 0 {
		return fmt.Errorf("gomea: the setting Count is %d; it cannot be negative", a.Count)
	}
	if _, ok := problems.As[problems.Seeder](s.Problem()); !ok {
		return fmt.Errorf("gomea: %s needs seeds, but %w", a.Name(), domain.Lacks(s, "constructive heuristics", "Seeder"))
	}
	recommended, err := domain.LocalSearch(s, "", 0)
	if err != nil {
		return fmt.Errorf("gomea: %w", err)
	}
	p := PGOMEA{Seeding: Seeding{Mode: EveryPopulation, Count: a.Count}}
	if recommended != nil {
		p.Hybrid.When = Changed
	}
	return p.Search(s)
}
