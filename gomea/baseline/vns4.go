package baseline

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/permlab/permlab/gomea/internal/domain"
	"github.com/permlab/permlab/gomea/local"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
)

// VNS4 is the variable neighbourhood search of Costa, Goldbarg and Goldbarg (Expert
// Systems with Applications 39, 2012) for flow time, as Algorithm 5 of Aalvanger
// (2017) gives it. It descends by [local.VariableNeighborhood], shakes the best
// order with random insertions, and descends again.
//
// It starts from the problem's own heuristic, which for flow time is LR(n/m) and
// may take half the budget. On a problem without one it starts from a random order.
type VNS4 struct {
	// Shakes is the number of random insertions between descents. Zero means 14.
	Shakes int
}

// Name returns "vns4".
func (VNS4) Name() string { return "vns4" }

// Revision is raised whenever the result of a seed changes.
func (VNS4) Revision() int { return 1 }

// Search runs the algorithm; call it through [search.Solve].
func (a VNS4) Search(s *search.Session) error {
	if a.Shakes < 0 {
		return fmt.Errorf("baseline: the setting Shakes is %d; it cannot be negative", a.Shakes)
	}
	descend, err := local.Search{Method: local.VariableNeighborhood}.New(s)
	if _, seeded := problems.As[problems.Seeder](s.Problem()); seeded && err == nil {
		_, err = domain.Seeds(s, domain.Half(s), "", 0)
	}
	if err != nil {
		return fmt.Errorf("baseline: %w", err)
	}
	n, r := s.Len(), s.Rand()
	order := r.Perm(n)
	for shakes := 0; !s.Done(); shakes = cmp.Or(a.Shakes, 14) {
		best, _ := s.Best()
		copy(order, best)
		for k := 0; k < shakes && !s.Done(); k++ {
			from := r.IntN(n)
			item := order[from]
			order = slices.Insert(slices.Delete(order, from, from+1), r.IntN(n), item)
		}
		descend(order, s.Cost(order))
	}
	return nil
}
