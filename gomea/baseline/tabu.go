package baseline

import (
	"cmp"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems/qap"
)

// Tabu is robust tabu search for the quadratic assignment problem: Taillard, "Robust taboo
// search for the quadratic assignment problem", Parallel Computing 17, 1991. From a random
// order, each step makes the best swap that is allowed. It knows the cost of all n(n-1)/2
// swaps, and counts each as an evaluation.
//
// The tenures are those of Taillard's later program, not the paper's 0.9n to 1.1n. It is
// our choice that ties go to the first swap, and that a random one is made if all are tabu.
type Tabu struct {
	// Tenure scales the time for which an undone assignment is tabu: Tenure·n·u³ steps,
	// with u uniform on 0..1. Zero means 8.
	Tenure float64
	// Aspiration forces an assignment that has not been tabu for Aspiration·n² steps.
	// Zero means 5.
	Aspiration float64
}

// Name returns "tabu".
func (Tabu) Name() string { return "tabu" }

// Revision is raised whenever the result of a seed changes.
func (Tabu) Revision() int { return 1 }

// Search runs the algorithm; call it through [search.Solve].
func (a Tabu) Search(s *search.Session) error {
	p, err := fitting[*qap.Problem](s, a, "quadratic assignment problems")
	if err := cmp.Or(err, nonNegative("Tenure", a.Tenure), nonNegative("Aspiration", a.Aspiration)); err != nil {
		return err
	}
	order := s.Rand().Perm(s.Len())
	p.NewTabuSearch(s.Rand(), cmp.Or(a.Tenure, 8), cmp.Or(a.Aspiration, 5))(s, order, s.Cost(order))
	return nil
}
