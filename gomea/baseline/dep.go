package baseline

import (
	"github.com/permlab/permlab/gomea/baseline/internal/de"
	"github.com/permlab/permlab/gomea/baseline/internal/pool"
	"github.com/permlab/permlab/gomea/baseline/internal/setting"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
)

// DEP is the differential evolution for permutations of Santucci, Baioletti and
// Milani, "Algebraic Differential Evolution Algorithm for the Permutation Flowshop
// Scheduling Problem With Total Flowtime Criterion", IEEE TEVC 20(5), 2016, as in
// the authors' program of 2017. A converged population restarts round its best
// member, which a local search then improves.
//
// One member comes from the problem's own heuristic, if it has one: on a flow shop,
// LR(n/m) for flow time and NEH for makespan. Its evaluations count, as those of the
// local search do.
//
// Our choices: any objective named "makespan" gets the program's rules for that,
// and every other those for flow time; a worse trial's loss is relative to the
// absolute value of its target's; and the local search scans the swaps by a random
// order of the positions.
type DEP struct {
	// PopulationSize is at least 4; zero means 20 for makespan, and 100 otherwise.
	PopulationSize int
	// NoSeed makes all first members random.
	NoSeed bool
}

// Name returns "dep".
func (DEP) Name() string { return "dep" }

// Revision is raised whenever the result of a seed changes.
func (DEP) Revision() int { return 1 }

// Search runs the algorithm; call it through [search.Solve].
func (a DEP) Search(s *search.Session) error {
	c, run := &setting.Checker{Algorithm: a.Name()}, de.DEP{Size: 100}
	if problems.Describe(s.Problem()).Objective == "makespan" {
		run = de.DEP{Size: 20, Makespan: true}
	}
	run.Size = setting.Or(c, "PopulationSize", a.PopulationSize, run.Size, de.MinSize, setting.MaxPopulation)
	if c.Memory(s.Len(), 2*pool.Bytes(run.Size, s.Len()), "lower PopulationSize"); c.Err != nil {
		return c.Err
	}
	if p, ok := problems.As[problems.Seeder](s.Problem()); ok && !a.NoSeed {
		var err error
		if run.Seeds, err = p.Seeds(s, "", 1); err != nil {
			return err
		}
	}
	return run.Run(s)
}
