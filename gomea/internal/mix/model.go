package mix

import (
	"slices"

	"github.com/permlab/permlab/gomea/internal/eval"
	"github.com/permlab/permlab/gomea/internal/learn"
	"github.com/permlab/permlab/gomea/linkage"
	"github.com/permlab/permlab/gomea/search"
)

// Linkage says where a variation's subsets come from.
type Linkage struct {
	// Fixed is the family for the whole run, or nil for a new tree in each generation.
	Fixed *learn.Family
	// Random clusters noise instead of the population's dependencies.
	Random bool
	// Prior, if not nil, is blended with the population's dependencies.
	Prior *learn.Prior
}

func (l Linkage) learns() bool { return l.Fixed == nil && !l.Random }

// The largest problems whose snapshots have the dependency matrix, and its two factors.
const (
	maxMatrixItems  = 1000
	maxFactorsItems = 250
)

// model is the state of linkage learning, which all variations of a run share.
type model struct {
	learner *learn.Learner
	family  learn.Family
	current *learn.Family // the last generation's
}

// beginModel readies the learner for a population's members.
func (e *Engine) beginModel(p *Population, l Linkage) {
	if l.Fixed != nil {
		return
	}
	if e.model.learner == nil {
		e.model.learner = learn.New(e.n, e.s.Done)
	}
	e.model.learner.Begin(bit(l.learns())*len(p.Members), &e.src)
}

// finishModel returns the generation's family of subsets of at most largest items,
// or nil if the session ended first. It takes a snapshot if one is due.
func (e *Engine) finishModel(p *Population, l Linkage, measure learn.Measure, largest int) *learn.Family {
	learner, family, wanted := e.model.learner, l.Fixed, e.s.WantsSnapshot()
	var shot search.Snapshot
	if wanted {
		shot = eval.View(e.s, p.Generation, len(p.Members),
			func(i int) float64 { return p.Members[i].Cost },
			func(i int) []int { return p.Members[i].Get(make([]int, e.n)) })
		shot.Tallies = e.Tallies()
	}
	if l.learns() {
		if wanted && measure == learn.Product && e.n <= maxFactorsItems {
			learner.Measure(learn.Ordering)
			shot.Ordering = learner.Matrix()
			learner.Measure(learn.Proximity)
			shot.Proximity = learner.Matrix()
		}
		if !learner.Measure(measure) || l.Prior != nil && !learner.Blend(l.Prior, p.Generation) {
			return nil
		}
		if wanted && e.n <= maxMatrixItems {
			shot.Dependency = learner.Matrix()
		}
	}
	if family == nil {
		if l.Random && !learner.Noise(&e.src) {
			return nil
		}
		tree := learner.Cluster()
		if tree == nil {
			return nil
		}
		if wanted {
			shot.Tree = &linkage.Tree{Merges: slices.Clone(tree.Merges)}
		}
		family = &e.model.family
		family.SetTree(tree, largest)
	}
	if wanted {
		e.s.AddSnapshot(shot)
	}
	e.model.current = family
	return family
}

// Family returns the subsets of the last generation. They are valid until the next.
func (e *Engine) Family() *learn.Family { return e.model.current }

// Learn returns the subsets that a generation would mix, or nil if the session ended first.
func (e *Engine) Learn(p *Population, v Variation) *learn.Family {
	if !v.begin(p) {
		return nil
	}
	return e.Family()
}
