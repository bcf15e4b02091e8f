package gomea

import (
	"errors"
	"fmt"
	"slices"

	"github.com/permlab/permlab/gomea/internal/mix"
	"github.com/permlab/permlab/gomea/local"
)

// Hybrid applies a local search to members after each generation's mixing and
// forced improvement, as in chapter 7 of Aalvanger (2017). The zero value is off,
// and any setting turns it on. Its evaluations count against the budget, and it
// runs on one worker.
type Hybrid struct {
	// When says which members qualify. Zero means Changed.
	When When
	// Probability is the chance that a member that qualifies is searched. Nil
	// means 1. Write new(0.1).
	Probability *float64
	// Search is the local search; its Depth is the depth limit.
	Search local.Search
	// ModelSwap uses the thesis's Algorithm 4 instead: one pass that swaps the items
	// of each two disjoint subsets of equal size in the generation's model. Of
	// Search, only Depth applies. Our choices: the pairs come by rising size, the
	// items of a subset keep their relative order, and only strict gains are kept.
	ModelSwap bool
}

// When says which members a hybrid searches.
type When int

// The thesis's configurations 1 to 3.
const (
	Changed   When = iota + 1 // those whose order the generation changed
	Unchanged                 // the others
	Always                    // all
)

func (w When) String() string {
	return enumName("When", int(w), "default", "changed", "unchanged", "always")
}

func (h Hybrid) check() error {
	switch p := orElse(h.Probability, 1); {
	case h.When < 0 || h.When > Always:
		return fmt.Errorf("the setting Hybrid.When is %d; use Changed, Unchanged or Always", h.When)
	case !(p >= 0 && p <= 1):
		return fmt.Errorf("the setting Hybrid.Probability is %v; it must be from 0 to 1", p)
	case h.ModelSwap && (h.Search != local.Search{Depth: h.Search.Depth} || h.Search.Depth < 0):
		return errors.New("of Hybrid.Search, the setting ModelSwap takes only a Depth of 0 or more")
	}
	return nil
}

// generation mixes a population, and then searches the members that qualify.
func (k *knowledge) generation(p *mix.Population, v mix.Variation, rules mix.Rules) {
	if k.hybridSearch == nil {
		k.engine.Generation(p, v, rules)
		return
	}
	k.before = k.before[:0]
	for i := range p.Members {
		k.before = append(k.before, p.Members[i].Order...)
	}
	k.engine.Generation(p, v, rules)
	n, when, chance := k.s.Len(), k.hybrid.When, orElse(k.hybrid.Probability, 1)
	for i := 0; i < len(p.Members) && !k.s.Done(); i++ {
		same := slices.Equal(p.Members[i].Order, k.before[i*n:][:n])
		if (when == Always || same == (when == Unchanged)) && k.s.Rand().Float64() < chance {
			k.improve(&p.Members[i], k.hybridSearch)
		}
	}
}
