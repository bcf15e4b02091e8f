package local

import (
	"fmt"
	"slices"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
)

// Descent is a local search as an algorithm. It improves one random order after
// another until the budget ends.
type Descent struct {
	// With is the local search.
	With Search
	// Start, if not nil, is the only order to improve. The run ends with the search.
	Start []int
}

// Name returns "descent".
func (Descent) Name() string { return "descent" }

// Revision is raised whenever the result of a seed changes.
func (Descent) Revision() int { return 1 }

// Search runs the algorithm; call it through [search.Solve].
func (d Descent) Search(s *search.Session) error {
	improve, err := d.With.New(s)
	if err != nil {
		return err
	}
	if d.Start != nil {
		if err := problems.CheckOrder(d.Start, s.Len()); err != nil {
			return fmt.Errorf("local: the setting Start: %w", err)
		}
		improve(slices.Clone(d.Start), s.Cost(d.Start))
		return nil
	}
	for !s.Done() {
		order := s.Rand().Perm(s.Len())
		improve(order, s.Cost(order))
	}
	return nil
}
