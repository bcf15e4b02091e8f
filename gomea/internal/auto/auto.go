// Package auto is the search behind gomea.Auto.
//
// A run is a series of rounds, each twice as long as all before it, and timed
// so that the last ends with the budget. In a round each method gets a share, which
// follows what it gained in the rounds before. The clock is the share of the budget
// that is spent, so a run on evaluations repeats, and a run on time weighs cheap and
// dear evaluations by what they really cost.
package auto

import (
	"math"

	"github.com/permlab/permlab/gomea/internal/eval"
	"github.com/permlab/permlab/gomea/internal/mix"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/rng"
	"github.com/permlab/permlab/problems"
)

// Parts turns methods off, to measure what each is worth. The zero value has all.
type Parts struct{ NoBuilding, NoMixing, NoImproving, NoRecombining, NoLearning bool }

// A method spends a slice of the budget.
type method interface {
	// run searches until the clock reads end, or less far if it cannot use the time.
	run(end float64)
	// useful reports whether the method has anything left to offer.
	useful() bool
}

type entry struct {
	method
	name  string
	floor float64 // its least share of a round
	score float64 // its recent share of the gains
	gain  float64 // in this round
	spent float64
}

// A solver is the state that the methods share.
type solver struct {
	Parts
	s       *search.Session
	n       int
	sign    float64
	src     rng.Source
	engine  *mix.Engine
	pool    pool
	ledger  ledger
	methods []*entry
}

// growth is the factor by which the clock advances in a round.
const growth = 3

// Search runs until the session is done.
func Search(s *search.Session, parts Parts) {
	a := &solver{Parts: parts, s: s, n: s.Len(), sign: eval.Sign(s), src: rng.Source(s.Rand().Uint64()), engine: mix.NewEngine(s)}
	a.engine.SetTallies(a.ledger.tallies)
	start := s.Rand().Perm(a.n)
	a.pool.add(start, s.Cost(start))

	if b, ok := problems.As[problems.Builder](s.Problem()); ok && !a.NoBuilding {
		building := &builder{solver: a, problem: b, account: a.ledger.open("construction")}
		building.run(0)
		a.methods = append(a.methods, &entry{method: building, name: "construction", floor: 0.15, score: 1})
	}
	mixing, improving := newMixer(a), newImprover(a)
	if !a.NoMixing {
		m := &entry{method: mixing, name: "mixing", floor: 0.1, score: 0.5}
		if improving.own != nil {
			m.floor, m.score = 0.01, 0 // it must first show that it can keep up
		}
		a.methods = append(a.methods, m)
	}
	if !a.NoImproving {
		improving.warmUp()
		a.methods = append(a.methods, &entry{method: improving, name: improving.name(), floor: 0.15, score: 1})
	}
	for !s.Done() {
		a.round()
	}
	s.Explain(a.explain())
}

// roundEnd returns the first reading 3⁻ᵏ of the clock that is at least twice now.
func roundEnd(now float64) float64 {
	end := 1.0
	for end/growth >= 2*now && end > 1e-18 {
		end /= growth
	}
	return end
}

func (a *solver) round() {
	s, before := a.s, a.s.Evaluations()
	end := roundEnd(s.Spent())
	shares, left := a.shares(), 1.0
	total := 0.0
	for i, m := range a.methods {
		if m.gain = 0; shares[i] == 0 || s.Done() {
			continue
		}
		now := s.Spent()
		_, cost := s.Best()
		m.run(now + float64((end-now)*min(1, shares[i]/left)))
		left = max(left-shares[i], 1e-9)
		m.spent += s.Spent() - now
		if _, after := s.Best(); after < cost && !math.IsInf(cost-after, 0) {
			m.gain = cost - after
			total += m.gain
		}
	}
	for _, m := range a.methods {
		if total > 0 {
			m.score = float64(m.score/2) + m.gain/total
		}
	}
	if s.Evaluations() == before {
		order := s.Rand().Perm(a.n) // no method could use so short a round
		a.pool.add(order, s.Cost(order))
	}
}

// shares gives each useful method its floor, and splits the rest by squared score.
func (a *solver) shares() []float64 {
	shares := make([]float64, len(a.methods))
	weight := func(m *entry) float64 {
		if a.NoLearning {
			return 1
		}
		return float64(m.score*m.score) + 1e-9
	}
	floors, weights := 0.0, 0.0
	for _, m := range a.methods {
		if m.useful() {
			floors, weights = floors+m.floor, weights+weight(m)
		}
	}
	for i, m := range a.methods {
		if m.useful() {
			shares[i] = m.floor + (1-floors)*weight(m)/weights
		}
	}
	return shares
}
