package auto

import (
	"math"
	"slices"

	"github.com/permlab/permlab/internal/rng"
	"github.com/permlab/permlab/problems"
)

// An improver runs local searches from new, recombined and best orders, and keeps
// their results in the pool. The search is the problem's own, or else annealing.
type improver struct {
	*solver
	own      func(problems.Budget, []int, float64) float64
	account  *account
	annealer *annealer
	pace     pace
	calls    int
}

func newImprover(a *solver) *improver {
	im := &improver{solver: a}
	if p, ok := problems.As[problems.Improver](a.s.Problem()); ok && !a.NoKnowledge {
		im.own, im.account = p.NewImprover(a.s.Rand()), a.ledger.open(ownName)
	} else {
		im.annealer = newAnnealer(a)
	}
	return im
}

const ownName = "the problem's search"

func (im *improver) name() string {
	if im.own != nil {
		return ownName
	}
	return "annealing"
}

func (*improver) floor(float64) float64 { return 0.2 }

func (im *improver) best() solution { return solution{slices.Clone(im.pool[0].order), im.pool[0].cost} }

// warmUp takes the first steps downhill, which also measures the search's pace.
func (im *improver) warmUp() {
	im.pace.measure(im.s, func() {
		if im.own == nil {
			found := im.annealer.descend(im.best(), 0.1)
			im.pool.add(found.order, found.cost)
			return
		}
		for goal := im.s.Evaluations() + int64(10*im.n)*int64(im.n); im.s.Evaluations() < goal && im.s.Spent() < 0.02 && !im.s.Done(); {
			im.search(im.best(), warm, 2*im.s.Spent())
		}
	})
}

func (im *improver) search(from solution, heat schedule, end float64) {
	before := im.s.Evaluations()
	if im.s.Done() {
		return
	}
	if im.own == nil {
		from = im.annealer.anneal(from, heat, end)
	} else {
		budget := &slice{solver: im.solver, begin: im.s.Spent(), end: end, account: im.account}
		from.cost = im.sign * im.own(budget, from.order, im.sign*from.cost)
		if budget.starved {
			// Single moves spend what is too little for a step of that search.
			im.pool.add(from.order, from.cost)
			from = newAnnealer(im.solver).anneal(im.best(), cool, 1)
		}
	}
	im.pool.add(from.order, from.cost)
	im.snapshot()
	if im.s.Evaluations() == before {
		im.s.Cost(from.order) // keeps the clock going on a problem too small to search
	}
}

// run splits the slice into about sqrt(evaluations/unit) searches, so that a longer
// run has both more and longer ones. The last starts from the best order. Annealing
// forgets most of that order, so it ends with a cool search that does not.
func (im *improver) run(end float64) {
	s, unit, polish := im.s, 1000.0, 0.0 // unit is in n² evaluations; a problem's own are cheaper
	if im.own == nil {
		unit, polish = 30, float64(0.3*(end-s.Spent()))
	}
	count := int(min(1000, math.Sqrt(max(1, im.pace.until(s, end-polish)/(unit*float64(im.n)*float64(im.n))))))
	im.pace.measure(s, func() {
		for left := count; left > 0 && !s.Done(); left-- {
			from, heat := im.best(), warm
			if left > 1 {
				from.order, heat = im.start(), hot
				from.cost = s.Cost(from.order)
			}
			now := s.Spent()
			im.search(from, heat, now+(end-polish-now)/float64(left))
		}
		if polish > 0 {
			im.search(im.best(), cool, end)
		}
	})
}

// start returns a new order, or a child of two in the pool.
func (im *improver) start() []int {
	im.calls++
	if im.NoRecombining || len(im.pool) < 2 || im.calls%4 == 1 {
		return im.s.Rand().Perm(im.n)
	}
	i, j := im.src.IntN(len(im.pool)), im.src.IntN(len(im.pool)-1)
	if j >= i {
		j++
	}
	return cross(im.pool[i].order, im.pool[j].order, &im.src)
}

// cross keeps a's items in a random half of the positions, either adjacent or
// scattered, and wherever b agrees. The other items follow b: in the adjacent case
// its order, and in the scattered case its positions as far as they are free.
func cross(a, b []int, src *rng.Source) []int {
	n := len(a)
	child, used := slices.Repeat([]int{-1}, n), make([]bool, n)
	adjacent, first := src.Uint64()&1 == 0, src.IntN(n/2+1)
	for i, item := range a {
		if item == b[i] || adjacent && i >= first && i < first+n/2 || !adjacent && src.Uint64()&1 == 0 {
			child[i], used[item] = item, true
		}
	}
	for i, item := range b {
		if !adjacent && child[i] < 0 && !used[item] {
			child[i], used[item] = item, true
		}
	}
	free := 0
	for _, item := range b {
		if !used[item] {
			for child[free] >= 0 {
				free++
			}
			child[free] = item
		}
	}
	return child
}
