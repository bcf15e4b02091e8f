package baseline

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
)

// AGALike follows the outline of the asynchronous genetic local search for the flow shop
// of Xu, Xu and Gu (Expert Systems with Applications 38, 2011), as Ceberio et al. (IEEE
// Transactions on Evolutionary Computation 18, 2014) describe it. It is not AGA: the
// population size, the efforts and the neighbourhood search are ours, so do not publish
// its results as AGA's.
//
// One member comes from LR(n/m), and the others are random. Each generation draws half as
// many pairs as there are members. A pair gets a short search, a two-point crossover both
// ways, and a long search of random effort for the children; the best two of the four go on.
// When all values are equal, every member but one becomes random.
//
// In our search, a round takes a random job to its best place, or swaps it with its best
// partner. The kind of move changes whenever a round brings no gain.
type AGALike struct {
	// PopulationSize is an even number from 2 to 1000; zero means 10.
	PopulationSize int
	// ParentRounds is the length of the short search; zero means 10.
	ParentRounds int
	// ChildRounds is the greatest length of the long search; zero means 4n.
	ChildRounds int
}

// Name returns "aga-like".
func (AGALike) Name() string { return "aga-like" }

// Revision is raised whenever the result of a seed changes.
func (AGALike) Revision() int { return 1 }

// Search runs the algorithm; call it through [search.Solve].
func (a AGALike) Search(s *search.Session) error {
	p, err := flowShopOf(s, a)
	if err := cmp.Or(err, nonNegative("ParentRounds", a.ParentRounds), nonNegative("ChildRounds", a.ChildRounds)); err != nil {
		return err
	}
	size, n, r := cmp.Or(a.PopulationSize, 10), s.Len(), s.Rand()
	if size < 2 || size > 1000 || size%2 != 0 {
		return fmt.Errorf("baseline: the setting PopulationSize is %d; use an even number from 2 to 1000", size)
	}
	cursor, population := p.NewCursor(), []problems.Solution{p.LR(s, 0)}
	for !s.Done() {
		for len(population) < size && !s.Done() {
			order := r.Perm(n)
			population = append(population, problems.Solution{Order: order, Value: s.Cost(order)})
		}
		var next []problems.Solution
		for len(next) < size {
			if s.Done() {
				return nil
			}
			i := r.IntN(size)
			x := alternateMoves(s, cursor, population[i], cmp.Or(a.ParentRounds, 10))
			y := alternateMoves(s, cursor, population[(i+1+r.IntN(size-1))%size], cmp.Or(a.ParentRounds, 10))
			cut, other, rounds := r.IntN(n), r.IntN(n), 1+r.IntN(cmp.Or(a.ChildRounds, 4*n))
			var family []problems.Solution
			for _, parents := range [][2][]int{{x.Order, y.Order}, {y.Order, x.Order}} {
				child := keepStretch(parents[0], parents[1], min(cut, other), max(cut, other))
				family = append(family, alternateMoves(s, cursor, problems.Solution{Order: child, Value: s.Cost(child)}, rounds))
			}
			family = append(family, x, y)
			slices.SortStableFunc(family, func(a, b problems.Solution) int { return cmp.Compare(a.Value, b.Value) })
			next = append(next, family[:2]...)
		}
		population = next
		if !slices.ContainsFunc(next, func(x problems.Solution) bool { return x.Value != next[0].Value }) {
			population = next[:1]
		}
	}
	return nil
}

// keepStretch returns the order with a's items at the positions first..last, and the
// others as b has them.
func keepStretch(a, b []int, first, last int) []int {
	position := problems.Inverse(a)
	others := slices.DeleteFunc(slices.Clone(b), func(item int) bool { return first <= position[item] && position[item] <= last })
	return slices.Insert(others, first, a[first:last+1]...)
}

// alternateMoves returns a copy of x after the rounds of AGALike's search.
func alternateMoves(s *search.Session, c problems.Cursor, x problems.Solution, rounds int) problems.Solution {
	order := slices.Clone(x.Order)
	if len(order) < 2 || s.Done() {
		return x
	}
	swapping := false
	change := func(from, to int) {
		item := order[from]
		switch {
		case swapping:
			order[from] = order[to]
		case from < to:
			copy(order[from:to], order[from+1:])
		default:
			copy(order[to+1:from+1], order[to:])
		}
		order[to] = item
	}
	value := c.Reset(order)
	for range rounds {
		from := s.Rand().IntN(len(order))
		best, least := from, value
		for to := range order {
			if to == from {
				continue
			}
			if !s.Spend(1) {
				return x
			}
			change(from, to)
			if tried := c.Try(order, min(from, to), max(from, to), least); tried < least {
				best, least = to, tried
				s.Report(order, least)
			}
			change(to, from)
		}
		if best == from {
			swapping = !swapping
			continue
		}
		change(from, best)
		value = c.Reset(order)
	}
	return problems.Solution{Order: order, Value: value}
}
