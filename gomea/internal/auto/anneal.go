package auto

import (
	"math"

	"github.com/permlab/permlab/gomea/internal/eval"
	"github.com/permlab/permlab/internal/portable"
)

// An annealer is simulated annealing that needs nothing but Evaluate. It favours
// the moves that have lately gained most per evaluation. Its temperatures are
// multiples of the typical gain near a local optimum, so units do not matter.
type annealer struct {
	*solver
	walker         *eval.Walker
	moves          *roulette // by kind, then reach
	accounts       [kinds]*account
	slack          [1024]float64 // quantiles of the exponential distribution
	step           float64       // the typical gain
	current, trial []int
	scratch        []int
	cost           float64
	best           solution
	tries          int
}

// A schedule has the first and the last temperature of a search, in typical gains.
type schedule struct{ start, end float64 }

var (
	hot  = schedule{5, 0.25}   // from a new order
	warm = schedule{3, 0.25}   // from the best one
	cool = schedule{0.5, 0.05} // to end a round
)

func newAnnealer(a *solver) *annealer {
	an := &annealer{
		solver: a, walker: eval.NewWalker(a.s), moves: newRoulette(kinds*reaches, 0.1, 0),
		current: make([]int, a.n), trial: make([]int, a.n), scratch: make([]int, a.n),
	}
	for kind, name := range kindNames {
		an.accounts[kind] = a.ledger.open(name)
	}
	for i := range an.slack {
		an.slack[i] = -portable.Log((float64(i) + 0.5) / float64(len(an.slack)))
	}
	return an
}

func (an *annealer) start(from solution) {
	copy(an.current, from.order)
	copy(an.trial, from.order)
	an.cost, an.best = from.cost, from
	an.walker.Reset(an.current)
}

// try makes one move and returns what it gained.
func (an *annealer) try(temperature float64) (gain float64) {
	if an.n < 2 {
		an.s.Cost(an.current)
		return 0
	}
	k := an.moves.choose(&an.src)
	first, last := move(an.trial, an.scratch, k/reaches, k%reaches, &an.src)
	limit := an.cost + float64(temperature*an.slack[an.src.IntN(len(an.slack))])
	cost, account := an.walker.Try(an.trial, first, last, limit), an.accounts[k/reaches]
	account.Trials++
	if cost > limit {
		copy(an.trial[first:last+1], an.current[first:])
	} else {
		if math.IsInf(cost, 1) {
			an.walker.Reset(an.trial)
		} else {
			an.walker.Accept(an.trial, first, last)
		}
		copy(an.current[first:last+1], an.trial[first:])
		if account.Accepted++; cost < an.cost {
			gain = an.cost - cost
			account.Improved++
		}
		if an.cost = cost; cost <= an.best.cost {
			copy(an.best.order, an.current)
			an.best.cost = cost
		}
	}
	an.moves.credit(k, gain, 1)
	if an.tries++; an.tries%512 == 0 && !an.NoLearning {
		an.moves.update(0.97)
	}
	return gain
}

// descend goes downhill from a solution, which it overwrites, until gains become
// rare or the clock reads end. It sets the typical gain from the last ones.
func (an *annealer) descend(from solution, end float64) solution {
	an.start(from)
	var gains []float64
	for idle := 0; idle < 50+an.n*an.n/4 && !an.s.Done() && (an.tries%8 != 0 || an.s.Spent() < end); idle++ {
		if gain := an.try(0); gain > 0 && !math.IsInf(gain, 0) {
			gains, idle = append(gains, gain), 0
		}
	}
	if len(gains) > 0 {
		late, sum := gains[len(gains)*3/4:], 0.0
		for _, gain := range late {
			sum += portable.Log(gain)
		}
		an.step = portable.Exp(sum / float64(len(late)))
	}
	return an.best
}

// anneal cools as the clock goes to end. It overwrites the solution with the best
// that it meets.
func (an *annealer) anneal(from solution, heat schedule, end float64) solution {
	an.start(from)
	begin := an.s.Spent()
	cooling := portable.Log(heat.end / heat.start)
	for !an.s.Done() {
		progress := (an.s.Spent() - begin) / (end - begin)
		if !(progress >= 0 && progress < 1) {
			break
		}
		temperature := an.step * heat.start * portable.Exp(float64(cooling*progress))
		if progress > 0.97 {
			temperature = 0
		}
		for i := 0; i < 32 && !an.s.Done(); i++ {
			an.try(temperature)
		}
		an.snapshot()
	}
	return an.best
}
