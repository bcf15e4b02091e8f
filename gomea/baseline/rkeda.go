package baseline

import (
	"github.com/permlab/permlab/gomea/baseline/internal/rkeda"
	"github.com/permlab/permlab/gomea/baseline/internal/setting"
	"github.com/permlab/permlab/gomea/search"
)

// RKEDA is the random-key estimation of distribution algorithm of Ayodele, McCall,
// Regnier-Coudert and Bowie, "A Random Key based Estimation of Distribution
// Algorithm for the Permutation Flowshop Scheduling Problem", CEC 2017. Each
// generation draws every item's key from a normal distribution round its mean
// rescaled rank among the best of the previous one. There is no elitism.
//
// The spread falls to zero over the budget, of evaluations or of time, so a long
// run is not the continuation of a short one.
//
// The paper calls sigma a variance; as in the first author's programs, it is a
// standard deviation. Our choices: a normal variate is one of 65,536 equally likely
// quantiles, which reach 4.3 standard deviations; keys are integers, as in the [GA].
type RKEDA struct {
	// PopulationSize is the number of samples in a generation; zero means 10n for n items.
	PopulationSize int
	// Selected is how many of them feed the model; zero means a tenth.
	Selected int
	// Sigma is the first standard deviation, on a scale where the ranks span 0 to 1.
	// It is at most 10, and zero means 0.15. For 500 jobs the author's program has 0.05.
	Sigma float64
}

// Name returns "rkeda".
func (RKEDA) Name() string { return "rkeda" }

// Revision is raised whenever the result of a seed changes.
func (RKEDA) Revision() int { return 1 }

// Search runs the algorithm; call it through [search.Solve].
func (a RKEDA) Search(s *search.Session) error {
	c := &setting.Checker{Algorithm: a.Name()}
	size := setting.Or(c, "PopulationSize", a.PopulationSize, 10*s.Len(), 1, setting.MaxPopulation)
	selected := setting.Or(c, "Selected", a.Selected, max(1, size/10), 1, size)
	sigma := setting.Or(c, "Sigma", a.Sigma, 0.15, 0, 10)
	if c.Err == nil {
		rkeda.Run(s, size, selected, sigma)
	}
	return c.Err
}
