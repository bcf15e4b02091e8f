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
// On a flow shop, one member comes from LR(n/m) for flow time, or NEH for makespan.
// Its evaluations count, as those of the local search do.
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
	c, info := &setting.Checker{Algorithm: a.Name()}, problems.Describe(s.Problem())
	run, heuristic := de.DEP{Size: 100}, "lr"
	if info.Objective == "makespan" {
		run, heuristic = de.DEP{Size: 20, Makespan: true}, "neh"
	}
	run.Size = setting.Or(c, "PopulationSize", a.PopulationSize, run.Size, de.MinSize, setting.MaxPopulation)
	if c.Memory(s.Len(), 2*pool.Bytes(run.Size, s.Len()), "lower PopulationSize"); c.Err != nil {
		return c.Err
	}
	if p, ok := problems.As[problems.Seeder](s.Problem()); ok && info.Kind == "flowshop" && !a.NoSeed {
		var err error
		if run.Seeds, err = p.Seeds(s, heuristic, 1); err != nil {
			return err
		}
	}
	run.Run(s)
	return nil
}
