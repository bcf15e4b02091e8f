package baseline

import (
	"github.com/permlab/permlab/gomea/baseline/internal/pool"
	"github.com/permlab/permlab/gomea/internal/eval"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/lanes"
)

// Random evaluates uniformly random orders. It is the control that any search should beat.
type Random struct{}

// Name returns "random".
func (Random) Name() string { return "random" }

// Revision is raised whenever the result of a seed changes.
func (Random) Revision() int { return 1 }

// Search runs the algorithm; call it through [search.Solve].
func (Random) Search(s *search.Session) error {
	rows, src := eval.NewRows(s), pool.Source(s)
	for !s.Done() {
		for lane := range lanes.Width {
			pool.Shuffle(rows.Order(lane), src)
		}
		rows.Costs(lanes.Width)
	}
	return nil
}
