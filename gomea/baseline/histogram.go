package baseline

import (
	"github.com/permlab/permlab/gomea/baseline/internal/histogram"
	"github.com/permlab/permlab/gomea/baseline/internal/setting"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
)

// NHBSA is the node histogram based sampling algorithm with templates (NHBSA/WT) of
// Tsutsui, Pelikan and Goldberg, "Node Histogram vs. Edge Histogram", 2006. The model
// counts how often each item is at each position. A child copies a random member,
// draws the items of some random positions anew, and replaces that member if it is better.
//
// The defaults are those of Ceberio, Mendiburu and Lozano's comparisons. Our choices:
// the whole population feeds the model, which is brought up to date after every 32
// children; and there is no restart.
type NHBSA struct {
	// PopulationSize is the number of members; zero means 10n for n items.
	PopulationSize int
	// Cuts is how many random cuts split the template, seen as a ring. As many items
	// as one piece has are drawn anew, so 1 draws all, and n or more changes nothing.
	// Zero means 2.
	Cuts int
	// Bias, times the mean count, is added to every count. It is at most 1,000, and
	// zero means 0.0002.
	Bias float64
}

// Name returns "nhbsa".
func (NHBSA) Name() string { return "nhbsa" }

// Revision is raised whenever the result of a seed changes.
func (NHBSA) Revision() int { return 1 }

// Search runs the algorithm; call it through [search.Solve].
func (a NHBSA) Search(s *search.Session) error { return a.run(s, a.Name(), histogram.Nodes) }

func (a NHBSA) run(s *search.Session, name string, kind histogram.Kind) error {
	c, n := &setting.Checker{Algorithm: name}, s.Len()
	eda := histogram.EDA{
		Kind: kind,
		Size: setting.Or(c, "PopulationSize", a.PopulationSize, 10*n, 1, setting.MaxPopulation),
		Cuts: setting.Or(c, "Cuts", a.Cuts, 2, 1, problems.MaxItems),
		Bias: setting.Or(c, "Bias", a.Bias, 0.0002, 0, 1000),
	}
	c.Memory(n, histogram.EDA{Size: 1}.Bytes(n), "use an algorithm without an n×n model, such as rkeda")
	if c.Memory(n, eda.Bytes(n), "lower PopulationSize"); c.Err == nil {
		eda.Run(s)
	}
	return c.Err
}

// EHBSA is the edge histogram based sampling algorithm with templates (EHBSA/WT) of
// Tsutsui, "Probabilistic Model-Building Genetic Algorithms in Permutation
// Representation Domain Using Edge Histogram", PPSN VII, 2002. The model counts how
// often each item follows each other, round a ring. A child copies a random member,
// draws one stretch anew from left to right, and replaces that member if it is better.
//
// The defaults and our choices are those of [NHBSA].
type EHBSA struct {
	// PopulationSize, Cuts and Bias are as in NHBSA.
	PopulationSize int
	Cuts           int
	Bias           float64
	// Undirected counts an edge in both directions, which suits a symmetric TSP.
	Undirected bool
}

// Name returns "ehbsa".
func (EHBSA) Name() string { return "ehbsa" }

// Revision is raised whenever the result of a seed changes.
func (EHBSA) Revision() int { return 1 }

// Search runs the algorithm; call it through [search.Solve].
func (a EHBSA) Search(s *search.Session) error {
	kind := histogram.DirectedEdges
	if a.Undirected {
		kind = histogram.UndirectedEdges
	}
	return NHBSA{a.PopulationSize, a.Cuts, a.Bias}.run(s, a.Name(), kind)
}
