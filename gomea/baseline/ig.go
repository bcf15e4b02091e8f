package baseline

import (
	"cmp"
	"fmt"
	"math"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems/flowshop"
)

// IG is iterated greedy for the flow shop: Ruiz and Stützle, "A simple and effective
// iterated greedy algorithm for the permutation flowshop scheduling problem", EJOR
// 177, 2007. It is made for makespan, and runs on flow time too. Each place tried
// for a job counts as one evaluation, and up to n of the budget may be left over.
// The zero value has the published settings.
type IG struct {
	// Thesis follows Algorithm 7 of Aalvanger (2017) instead: 6 removals, a
	// temperature of 4, and each result is compared with the best order, to which
	// the search goes back if the result is rejected.
	Thesis bool
	// Removals is the number of jobs that each step takes out. Zero means 4.
	Removals int
	// Temperature is in the problem's units. Zero means 0.04 times the mean
	// processing time.
	Temperature float64
}

// Name returns "ig", or "ig-thesis".
func (a IG) Name() string {
	if a.Thesis {
		return "ig-thesis"
	}
	return "ig"
}

// Revision is raised whenever the result of a seed changes.
func (IG) Revision() int { return 1 }

// Search runs the algorithm; call it through [search.Solve].
func (a IG) Search(s *search.Session) error {
	shop, err := flowShopOf(s, a)
	switch {
	case err != nil:
		return err
	case a.Removals < 0:
		return fmt.Errorf("baseline: the setting Removals is %d; it cannot be negative", a.Removals)
	case !(a.Temperature >= 0) || math.IsInf(a.Temperature, 0):
		return fmt.Errorf("baseline: the setting Temperature is %v; it must be finite and not negative", a.Temperature)
	}
	settings := flowshop.Greedy{Removals: a.Removals, Temperature: a.Temperature}
	if a.Thesis {
		settings = flowshop.Greedy{Removals: cmp.Or(a.Removals, 6), Temperature: cmp.Or(a.Temperature, 4), FromBest: true}
	}
	shop.IteratedGreedy(s, s.Rand(), settings)
	return nil
}
