package baseline

import (
	"cmp"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems/flowshop"
)

// IGA is the iterated greedy algorithm of Pan and Ruiz, "Local search methods for the
// flowshop scheduling problem with flowtime minimization", EJOR 222, 2012. It starts from
// LR(n/m). Each step puts some random jobs back at their best places, repeats RZ passes
// until one brings no gain, and accepts a result that is worse by d with probability
// exp(-d/temperature). It was made for flow time, and also runs on makespan. It is our
// choice that ties go to the earliest place.
type IGA struct {
	// Removals is the number of jobs that each step takes out and puts back; zero means 8.
	Removals int
	// Lambda is the temperature, in tenths of the mean processing time; zero means 2.
	Lambda float64
}

// Name returns "iga".
func (IGA) Name() string { return "iga" }

// Revision is raised whenever the result of a seed changes.
func (IGA) Revision() int { return 1 }

// Search runs the algorithm; call it through [search.Solve].
func (a IGA) Search(s *search.Session) error {
	return iterateRZ(s, a, flowshop.Perturbation{Removals: cmp.Or(a.Removals, 8), Lambda: cmp.Or(a.Lambda, 2)})
}

// ILS is the iterated local search of the same paper as [IGA]. It differs from that only
// in perturbing by random moves.
type ILS struct {
	// Moves is the number of random insertions in each step; zero means 2.
	Moves int
	// Lambda is the temperature, in tenths of the mean processing time; zero means 4.
	Lambda float64
}

// Name returns "ils".
func (ILS) Name() string { return "ils" }

// Revision is raised whenever the result of a seed changes.
func (ILS) Revision() int { return 1 }

// Search runs the algorithm; call it through [search.Solve].
func (a ILS) Search(s *search.Session) error {
	return iterateRZ(s, a, flowshop.Perturbation{Moves: cmp.Or(a.Moves, 2), Lambda: cmp.Or(a.Lambda, 4)})
}

func iterateRZ(s *search.Session, a search.Algorithm, k flowshop.Perturbation) error {
	p, err := flowShopOf(s, a)
	if err := cmp.Or(err, nonNegative("Removals", k.Removals), nonNegative("Moves", k.Moves), nonNegative("Lambda", k.Lambda)); err != nil {
		return err
	}
	p.IteratedRZ(s, s.Rand(), k)
	return nil
}
