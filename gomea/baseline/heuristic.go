package baseline

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/permlab/permlab/gomea/internal/domain"
	"github.com/permlab/permlab/gomea/search"
)

// Heuristic runs one of a problem's constructive heuristics, so that it can stand
// as a row in an experiment. The problem must be a problems.Seeder. The run ends
// with the heuristic. If a limit stops it before any order is complete, the result
// is the order 0, 1, 2, ...
type Heuristic struct {
	// Method is the heuristic's name; empty means the problem's choice. The flow
	// shop has "johnson", "cds", "palmer", "ra", "racs", "raes", "neh", "lr" and "rz".
	Method string
	// Count is the number of orders to take the best of, as the x of LR(x). Zero
	// means the usual number.
	Count int
}

// Name returns the method, or "heuristic" if there is none.
func (a Heuristic) Name() string { return cmp.Or(strings.ToLower(a.Method), "heuristic") }

// Revision is raised whenever the result changes.
func (Heuristic) Revision() int { return 1 }

// Search runs the algorithm; call it through [search.Solve].
func (a Heuristic) Search(s *search.Session) error {
	if a.Count < 0 {
		return fmt.Errorf("baseline: the setting Count is %d; it cannot be negative", a.Count)
	}
	if _, err := domain.Seeds(s, s, a.Method, a.Count); err != nil {
		return fmt.Errorf("baseline: %w", err)
	}
	if best, _ := s.Best(); best == nil && !s.Done() {
		return fmt.Errorf("baseline: %s gave no order with a value", a.Name())
	}
	return nil
}
