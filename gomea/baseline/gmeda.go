package baseline

import (
	"github.com/permlab/permlab/gomea/baseline/internal/mallows"
	"github.com/permlab/permlab/gomea/baseline/internal/pool"
	"github.com/permlab/permlab/gomea/baseline/internal/setting"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
)

// GMEDA is the generalised Mallows estimation of distribution algorithm of Ceberio,
// Irurozki, Mendiburu and Lozano, "A Distance-Based Ranking Model Estimation of
// Distribution Algorithm for the Flowshop Scheduling Problem", IEEE TEVC 18(2), 2014.
// Once all members have one value, it restarts from shaken copies of the best order.
//
// Our choices: the best of the old members and the new samples together survive, since
// samples from a model with a cap on θ would never all have one value. A run also
// restarts when as many samples as there are members have equalled the worst selected
// one, and none has beaten it. Ties in the consensus go by item, and θ is found by
// bisection. Snapshots show the selected members.
type GMEDA struct {
	// PopulationSize is at least 2; zero means 10n for n items. A generation draws
	// one sample fewer.
	PopulationSize int
	// Selected is how many members feed the model; zero means a tenth.
	Selected int
	// MaxTheta caps the model's concentration θ, and is at most 30. Zero means the
	// paper's value for the nearest size of flow shop, from 1.4 to 5.5. Any other
	// problem counts as having ten machines.
	MaxTheta float64
}

// Name returns "gmeda".
func (GMEDA) Name() string { return "gmeda" }

// Revision is raised whenever the result of a seed changes.
func (GMEDA) Revision() int { return 1 }

// Search runs the algorithm; call it through [search.Solve].
func (a GMEDA) Search(s *search.Session) error { return a.run(s, a.Name(), false) }

func (a GMEDA) run(s *search.Session, name string, hybrid bool) error {
	c, n, machines := &setting.Checker{Algorithm: name}, s.Len(), 10
	if shop, ok := problems.As[problems.Shop](s.Problem()); ok {
		machines = shop.Machines()
	}
	eda := mallows.EDA{Hybrid: hybrid, Size: setting.Or(c, "PopulationSize", a.PopulationSize, 10*n, 2, setting.MaxPopulation)}
	eda.Selected = setting.Or(c, "Selected", a.Selected, max(1, eda.Size/10), 1, eda.Size)
	eda.MaxTheta = setting.Or(c, "MaxTheta", a.MaxTheta, mallows.MaxTheta(n, machines), 0, 30)
	if c.Memory(n, pool.Bytes(eda.Selected, n), "lower Selected"); c.Err != nil {
		return c.Err
	}
	return eda.Run(s)
}

// HGMEDA is the hybrid of the same paper, with the settings of [GMEDA]. It runs that
// for half the budget or 10n restarts, and then a variable neighbourhood search from
// the best order: steepest descent by swaps, then the best insertion, while that improves.
//
// Our choice: every descent is followed by a shake of the best order, with ten insertions.
type HGMEDA GMEDA

// Name returns "hgmeda".
func (HGMEDA) Name() string { return "hgmeda" }

// Revision is raised whenever the result of a seed changes.
func (HGMEDA) Revision() int { return 1 }

// Search runs the algorithm; call it through [search.Solve].
func (a HGMEDA) Search(s *search.Session) error { return GMEDA(a).run(s, a.Name(), true) }
