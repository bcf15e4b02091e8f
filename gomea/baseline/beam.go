package baseline

import (
	"fmt"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems/flowshop"
)

// Beam is iterative beam search for the flow shop: Libralesso, Focke, Secardin and Jost,
// "Iterative beam search algorithms for the permutation flowshop", EJOR 301, 2022. It runs
// with widths 1, 2, 4, ... and uses no randomness. It stops as [search.Optimal] after a round
// that drops nothing for lack of width, and as [search.Finished] when its memory is full.
// Each partial schedule is one evaluation.
//
// These choices are ours. Ties go to the node made first, and a round that is cut short
// is lost. For makespan, each node picks its own end, and an empty end counts as wholly
// idle. Two exact prunings are added: a node is dropped if another with the same jobs
// dominates it, and the bound on flow time has each job left end no earlier than the last.
type Beam struct {
	// Guide ranks the nodes for makespan. The zero value runs both of the paper's at each
	// width, and is the only one for flow time.
	Guide flowshop.Guide
	// Megabytes caps the memory of a round, and so its width; zero means 256.
	Megabytes int
}

// Name returns "beam".
func (Beam) Name() string { return "beam" }

// Revision is raised whenever a result changes.
func (Beam) Revision() int { return 1 }

// Search runs the algorithm; call it through [search.Solve].
func (a Beam) Search(s *search.Session) error {
	p, err := flowShopOf(s, a)
	if err != nil {
		return err
	}
	if a.Guide < flowshop.BothGuides || a.Guide > flowshop.WAlpha {
		return fmt.Errorf("baseline: the setting Guide is %d; use BothGuides, Gap or WAlpha", a.Guide)
	}
	if a.Guide != flowshop.BothGuides && p.Objective() != flowshop.Makespan {
		return fmt.Errorf("baseline: the setting Guide is %v, but that guide is for makespan only", a.Guide)
	}
	if err := nonNegative("Megabytes", a.Megabytes); err != nil {
		return err
	}
	for effort, exhausted, optimal := 0, false, false; !exhausted && !s.Done(); effort++ {
		_, bound := s.Best()
		if _, exhausted, optimal = p.Beam(s, effort, bound, a.Guide, a.Megabytes); optimal {
			s.ProveOptimal()
		}
	}
	return nil
}
