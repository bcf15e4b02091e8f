// Package mix is gene-pool optimal mixing, as pGOMEA and qGOMEA share it.
//
// A generation works through its members in blocks. Each member has a generator of
// its own and draws its whole plan before it mixes, and mixing reads only the
// parents, so the members of a block can run in any lanes and on any workers. Their
// evaluations are then counted in member order, and their forced improvements
// follow one by one. That is also the order in which one worker calls a plain
// problem, so every path has the same counts, trace and result.
package mix

import (
	"math"
	"slices"

	"github.com/permlab/permlab/gomea/internal/compact"
	"github.com/permlab/permlab/gomea/internal/eval"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/rng"
)

// block is the number of members that mix at once. A target ends the run when the
// block that hit it has mixed.
const block = 64

// An Engine runs the generations of all the populations of one run, and holds the
// elitist that they share.
type Engine struct {
	s     *search.Session
	n     int
	sign  float64
	src   rng.Source
	elite Member
	stale bool // the variation's copy of the elitist is out of date
	crew  *crew
	tasks []*task
	model model
	order []int // scratch
}

// NewEngine returns the engine of a run.
func NewEngine(s *search.Session) *Engine {
	e := &Engine{s: s, n: s.Len(), sign: eval.Sign(s), src: rng.Source(s.Rand().Uint64())}
	e.elite.Cost, e.order = math.Inf(1), make([]int, e.n)
	e.crew = newCrew(e)
	return e
}

// Rules are what a generation does besides mixing.
type Rules struct {
	// Force says whether a member goes on to forced improvement. Nil means never.
	Force func(changed, improved bool) bool
	// Replace makes a member whose forced improvement fails a copy of the elitist.
	Replace bool
}

// Generation learns a model of the population, and mixes each member with it.
func (e *Engine) Generation(p *Population, v Variation, rules Rules) {
	if !v.begin(p) {
		return
	}
	e.stale = true
	for first := 0; first < len(p.Members) && !e.s.Done(); first += block {
		members := p.Members[first:min(first+block, len(p.Members))]
		for len(e.tasks) < len(members) {
			e.tasks = append(e.tasks, &task{row: len(e.tasks)})
		}
		tasks := e.tasks[:len(members)]
		for i, t := range tasks {
			t.member, t.parent, t.src = &members[i], first+i, rng.Source(e.src.Uint64())
		}
		e.mixBlock(tasks, v)
		for _, t := range tasks {
			if rules.Force != nil && !e.s.Done() && rules.Force(t.changed, t.improved) {
				e.force(t, v, rules.Replace)
			}
		}
	}
	p.Generation++
}

func (e *Engine) mixBlock(tasks []*task, v Variation) {
	// Members go one at a time if the budget could end among them. They also do
	// when nothing is gained by more, so that progress shows sooner.
	together := e.s.Remaining() >= int64(len(tasks))*int64(v.trials())
	if together && (len(e.crew.workers) > 1 || e.crew.workers[0].vector() || e.crew.batches || e.s.HasTarget()) {
		e.run(tasks, v, false)
		return
	}
	for i := 0; i < len(tasks) && !e.s.Done(); i++ {
		e.run(tasks[i:i+1], v, false)
	}
}

func (e *Engine) force(t *task, v Variation, replace bool) {
	if e.stale {
		v.setElite(&e.elite)
		e.stale = false
	}
	e.run(e.tasks[t.row:t.row+1], v, true)
	if replace && !t.improved && !e.s.Done() {
		t.member.copyFrom(&e.elite, v.keepsKeys())
	}
}

// run takes tasks through one pass over the family, and commits them in order.
func (e *Engine) run(tasks []*task, v Variation, forced bool) {
	for _, t := range tasks {
		t.reset(forced, e.elite.Cost, e.s.Remaining())
	}
	e.crew.run(tasks, v)
	for _, t := range tasks {
		e.commit(t, v)
	}
}

func (e *Engine) commit(t *task, v Variation) {
	counted := int64(0)
	for _, m := range t.marks {
		e.s.Count(m.count - counted)
		e.s.Report(nil, e.sign*m.cost)
		counted = m.count
	}
	e.s.Count(t.count - counted)
	if !t.changed {
		return
	}
	t.member.Cost = t.cost
	v.store(t, t.member, v.keepsKeys())
	if t.cost < e.elite.Cost {
		e.elite.Cost, e.stale = t.cost, true
		v.store(t, &e.elite, true)
		e.s.Report(compact.Widen(e.order, e.elite.Order), e.sign*t.cost)
	}
}

// Offer makes a member the elitist if it is better. The session must know its order already.
func (e *Engine) Offer(m *Member) {
	if e.elite.Order == nil {
		e.elite.Order = slices.Clone(m.Order)
	} else if m.Cost >= e.elite.Cost {
		return
	}
	e.elite.copyFrom(m, true)
	e.stale = true
}

// EliteCost returns the elitist's cost.
func (e *Engine) EliteCost() float64 { return e.elite.Cost }
