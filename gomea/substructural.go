package gomea

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/permlab/permlab/gomea/internal/eval"
	"github.com/permlab/permlab/gomea/internal/learn"
	"github.com/permlab/permlab/gomea/internal/mix"
	"github.com/permlab/permlab/gomea/linkage"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
)

// Substructural is the insertion-based substructural searcher of Aalvanger (2017),
// Algorithm 3. It learns one tree from a good population, and then improves that
// population's best order until the budget ends: each subset in turn is gathered
// at a random place, and stays there unless that is worse.
//
// The thesis rescales the subset's keys into an interval of width 1/n, which now
// and then holds another item's key too. We move the subset as an unbroken block.
// The zero value is the thesis's "Top-1000".
type Substructural struct {
	// PopulationSize is the number of random orders, whose better half is the
	// population. Zero means 2000, or what half the budget pays for if that is less.
	PopulationSize int
	// Seeding, if set, makes the population of the seeds alone. Its Mode must be
	// zero or EveryPopulation.
	Seeding Seeding
	// Dependencies blends a prior into the tree; with a PopulationWeight of 0 the
	// tree is made of the prior alone.
	Dependencies DependencySeeding
	// Linkage is the source of the subsets. Univariate gives plain insertion.
	Linkage linkage.Model
}

// Name returns "substructural".
func (Substructural) Name() string { return "substructural" }

// Revision is raised whenever the result of a seed changes.
func (Substructural) Revision() int { return 1 }

// Search runs the algorithm; call it through [search.Solve].
func (a Substructural) Search(s *search.Session) error {
	model, badLinkage := chooseLinkage(s.Len(), a.Linkage, nil)
	_, badSize := chooseScheme(s.Len(), a.PopulationSize, 1)
	engine := mix.NewEngine(s)
	known := newKnowledge(s, engine, a.Seeding, Hybrid{}, a.Dependencies)
	err := errors.Join(a.check(), badLinkage, badSize)
	if err == nil {
		err = known.prepare(&model)
	}
	if err != nil {
		return fmt.Errorf("gomea: %w", err)
	}
	p := engine.NewPopulation(cmp.Or(len(known.seeds), a.PopulationSize, int(min(2000, 1+s.Remaining()/2))), known.seeds...)
	if s.Done() {
		return nil
	}
	slices.SortStableFunc(p.Members, func(x, y mix.Member) int { return cmp.Compare(x.Cost, y.Cost) })
	if known.seeds == nil {
		p.Members = p.Members[:(len(p.Members)+1)/2]
	}
	if family := engine.Learn(p, engine.Keys(mix.KeySettings{Linkage: model, Reencode: true})); family != nil {
		moveBlocks(s, family, p.Members[0].Get(make([]int, s.Len())), p.Members[0].Cost)
	}
	return nil
}

func (a Substructural) check() error {
	switch mode := a.Seeding.mode(); {
	case mode != 0 && mode != EveryPopulation:
		return fmt.Errorf("the substructural searcher learns from all its seeds, so Seeding.Mode cannot be %v", mode)
	case mode != 0 && a.PopulationSize != 0:
		return errors.New("set either PopulationSize or Seeding, not both")
	}
	return nil
}

func moveBlocks(s *search.Session, family *learn.Family, order []int, cost float64) {
	sets, walker, position := slices.Clone(family.Sets), eval.NewWalker(s), problems.Inverse(order)
	if len(sets) == 0 { // there is one item
		sets = []learn.Set{{Hi: 1}}
	}
	walker.Reset(order)
	var taken, block, trial []int
	for !s.Done() {
		s.Rand().Shuffle(len(sets), func(i, j int) { sets[i], sets[j] = sets[j], sets[i] })
		for k := 0; k < len(sets) && !s.Done(); k++ {
			taken = places(taken, family.Items[sets[k].Lo:sets[k].Hi], position)
			block, trial = block[:0], trial[:0]
			next := 0
			for _, i := range taken {
				block, trial, next = append(block, order[i]), append(trial, order[next:i]...), i+1
			}
			trial = append(trial, order[next:]...)
			place := s.Rand().IntN(len(trial) + 1)
			trial = slices.Insert(trial, place, block...)
			first, last := min(place, taken[0]), max(place+len(block), next)-1
			if tried := walker.Try(trial, first, last, cost); tried <= cost && !s.Done() {
				walker.Accept(trial, first, last)
				order, trial, cost = trial, order, tried
				for i := first; i <= last; i++ {
					position[order[i]] = i
				}
			}
		}
	}
}
