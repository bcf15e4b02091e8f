package gomea

import (
	"errors"
	"fmt"
	"slices"

	"github.com/permlab/permlab/gomea/internal/domain"
	"github.com/permlab/permlab/gomea/internal/mix"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
)

// An improver is a local search that works in costs.
type improver = func(order []int, cost float64) float64

// knowledge is a run's engine with the domain knowledge that its settings ask
// for. With none, it only passes calls on to the engine, and draws no random number.
type knowledge struct {
	s            *search.Session
	engine       *mix.Engine
	seeding      Seeding
	hybrid       Hybrid
	dependencies DependencySeeding

	seeds                    [][]int
	seedSearch, hybridSearch improver // nil if off
	constructed              map[construction][]problems.Solution
	before                   []uint16 // the members' orders before mixing
	order                    []int
}

type construction struct {
	heuristic string
	count     int
}

func newKnowledge(s *search.Session, e *mix.Engine, seeding Seeding, hybrid Hybrid, dependencies DependencySeeding) *knowledge {
	return &knowledge{
		s: s, engine: e, seeding: seeding, hybrid: hybrid, dependencies: dependencies,
		constructed: map[construction][]problems.Solution{}, order: make([]int, s.Len()),
	}
}

// prepare checks the settings, makes the seeds, and gives the model its prior.
func (k *knowledge) prepare(model *mix.Linkage) error {
	s := k.s
	err := errors.Join(k.seeding.check(s.Len()), k.hybrid.check(), k.dependencies.check(s.Len()))
	if err != nil {
		return err
	}
	if k.seeding.mode() == Proportionate {
		if k.seedSearch, err = k.seeding.Search.New(s); err != nil {
			return fmt.Errorf("the setting Seeding.Search: %w", err)
		}
	}
	if k.hybrid.ModelSwap {
		k.hybridSearch = newModelSwapper(s, k.engine, k.hybrid.Search.Depth).improve
	} else if k.hybrid != (Hybrid{}) {
		if k.hybridSearch, err = k.hybrid.Search.New(s); err != nil {
			return fmt.Errorf("the setting Hybrid.Search: %w", err)
		}
	}
	if k.dependencies.on() {
		if model.Random || model.Fixed != nil {
			return errors.New("the setting Dependencies needs the learned tree, so leave Linkage and Subsets unset")
		}
		if model.Prior, err = k.makePrior(); err != nil {
			return fmt.Errorf("the setting Dependencies: %w", err)
		}
	}
	return k.makeSeeds()
}

// construct runs a heuristic, once even if both seedings ask for it.
func (k *knowledge) construct(heuristic string, count int) (seeds []problems.Solution, err error) {
	seeds, ok := k.constructed[construction{heuristic, count}]
	if !ok {
		seeds, err = domain.Seeds(k.s, domain.Half(k.s), heuristic, count)
		k.constructed[construction{heuristic, count}] = seeds
	}
	return seeds, err
}

// improve applies a local search to a member.
func (k *knowledge) improve(m *mix.Member, with improver) {
	if k.s.Done() {
		return
	}
	cost := with(m.Get(k.order), m.Cost)
	// A member whose order stays the same keeps its keys.
	if !slices.EqualFunc(m.Order, k.order, func(a uint16, b int) bool { return int(a) == b }) {
		m.Set(k.order, cost)
		k.engine.Offer(m)
	}
}

// orElse returns *setting, or standard if setting is nil.
func orElse(setting *float64, standard float64) float64 {
	if setting == nil {
		return standard
	}
	return *setting
}
