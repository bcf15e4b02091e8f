package auto

import (
	"math"

	"github.com/permlab/permlab/gomea/internal/ims"
	"github.com/permlab/permlab/gomea/internal/mix"
)

// A mixer is GOMEA that chooses its encoding, repair and tree anew in each generation.
type mixer struct {
	*solver
	variations []mix.Variation // by encoding, then tree
	accounts   []*account
	encodings  *roulette
	trees      *roulette
	typical    float64 // the recent gain of a generation per evaluation
	pace       pace
}

// memberBudget times n is the evaluations that a member gets: some 50 to 75 generations.
const memberBudget = 150

func newMixer(a *solver) *mixer {
	m := &mixer{solver: a, encodings: newRoulette(5, 0.15), trees: newRoulette(2, 0.2)}
	for encoding, name := range []string{"keys", "OX", "PMX", "inverse OX", "inverse PMX"} {
		for tree, treeName := range []string{"learned tree", "random tree"} {
			linkage := mix.Linkage{Random: tree == 1}
			v := a.engine.Keys(mix.KeySettings{Linkage: linkage, Rescale: true, Reencode: true})
			if encoding > 0 {
				v = a.engine.Orders(mix.OrderSettings{Linkage: linkage, PMX: encoding%2 == 0, Inverse: encoding > 2})
			}
			m.variations, m.accounts = append(m.variations, v), append(m.accounts, a.ledger.open("mixing ("+name+", "+treeName+")"))
		}
	}
	return m
}

func (m *mixer) useful() bool { return true }

// run evolves a new population, as large as leaves it time to converge.
func (m *mixer) run(end float64) {
	s := m.s
	if m.pace.clock == 0 {
		m.pace.measure(s, func() { m.engine.NewPopulation(8) })
	}
	for !s.Done() {
		size := int(min(float64(ims.MaxSize(m.n)), m.pace.until(s, end)/(memberBudget*float64(m.n))))
		if size < 4 {
			return
		}
		m.pace.measure(s, func() {
			p := m.engine.NewPopulation(size)
			for idle := 0; idle < 30 && !s.Done() && s.Spent() < end && !p.Converged(); idle++ {
				if m.generation(p) {
					idle = 0
				}
			}
			best := &p.Members[0]
			for i := range p.Members {
				if p.Members[i].Cost < best.Cost {
					best = &p.Members[i]
				}
			}
			m.pool.add(best.Get(make([]int, m.n)), best.Cost)
		})
	}
}

// generation reports whether the population got better.
func (m *mixer) generation(p *mix.Population) bool {
	encoding, tree := m.encodings.choose(&m.src), m.trees.choose(&m.src)
	evaluations, mean := m.s.Evaluations(), p.MeanCost()
	accepted, improved := m.engine.Outcomes()
	m.engine.Generation(p, m.variations[2*encoding+tree], mix.Rules{})
	trials, gain, account := m.s.Evaluations()-evaluations, mean-p.MeanCost(), m.accounts[2*encoding+tree]
	nowAccepted, nowImproved := m.engine.Outcomes()
	account.Trials, account.Accepted, account.Improved = account.Trials+trials, account.Accepted+nowAccepted-accepted, account.Improved+nowImproved-improved

	// Gains shrink by orders of magnitude as a population converges, so each is
	// credited relative to those just before it.
	if rate := gain / float64(trials); rate >= 0 && !math.IsInf(rate, 0) && !m.NoLearning {
		if p.Generation > 1 && m.typical > 0 {
			reward := min(rate/m.typical, 3)
			reward = float64(reward * reward)
			m.encodings.credit(encoding, reward, 1)
			m.trees.credit(tree, reward, 1)
			m.encodings.update(0.98)
			m.trees.update(0.98)
		}
		if p.Generation == 1 {
			m.typical = rate
		}
		m.typical = float64(0.6*m.typical) + float64(0.4*rate)
	}
	return nowImproved > improved
}
