package landscape

import (
	"fmt"
	"slices"
	"sort"

	"github.com/permlab/permlab/problems"
)

// Relinking follows the values on the way from one order to another, to show
// what lies between two good ones. Paths of insertions or swaps are as short as
// possible. One of reversals puts an item in its place with each move, from the ends inwards.
type Relinking struct {
	Problem problems.Problem
	// From and To are the ends. Nil means a local optimum below a random order.
	From, To []int
	// Move defaults to Insertion.
	Move Move
	// Paths is the number of random paths. Zero means 20.
	Paths int
	Seed  uint64
}

// A RelinkingResult is a set of paths between two orders.
type RelinkingResult struct {
	Problem  problems.Info
	From, To []int
	// Values[p][k] is the value after k moves on path p.
	Values [][]float64
}

// Result walks the paths.
func (l Relinking) Result() (*RelinkingResult, error) {
	return explore(l.Problem, l.Move, l.Seed, func(e *explorer) (*RelinkingResult, error) {
		paths, err := size("Paths", l.Paths, 20, 1)
		if err != nil {
			return nil, err
		}
		r := &RelinkingResult{Problem: e.info, From: slices.Clone(l.From), To: slices.Clone(l.To)}
		for i, end := range []*[]int{&r.From, &r.To} {
			if *end == nil {
				*end, _ = e.sample(true)
			} else if err := problems.CheckOrder(*end, e.info.Len); err != nil {
				return nil, fmt.Errorf("the end %s does not fit: %w", []string{"From", "To"}[i], err)
			}
		}
		for range paths {
			order := slices.Clone(r.From)
			values := []float64{e.evaluate(order)}
			e.relink(order, r.To, func(i, j int) {
				if i != j {
					e.move.apply(order, i, j)
					values = append(values, e.evaluate(order))
				}
			})
			r.Values = append(r.Values, values)
		}
		return r, nil
	})
}

// relink calls move, which changes order, until order equals the goal.
func (e *explorer) relink(order, goal []int, move func(i, j int)) {
	places := e.shuffled()
	switch e.move {
	case Swap:
		for _, p := range places {
			move(slices.Index(order, goal[p]), p)
		}
	case Reversal:
		for lo, hi := 0, len(order)-1; lo < hi; {
			p := lo
			if e.random.IntN(2) == 0 {
				lo++
			} else {
				p, hi = hi, hi-1
			}
			move(slices.Index(order, goal[p]), p)
		}
	case Insertion:
		// The most items that are in the goal's order stay. Each other item
		// goes behind the nearest of the settled ones that precede it in the goal.
		settled := longestCommon(order, goal)
		for _, p := range places {
			if settled[p] {
				continue
			}
			before := p - 1
			for before >= 0 && !settled[before] {
				before--
			}
			i, j := slices.Index(order, goal[p]), 0
			if before >= 0 {
				if j = slices.Index(order, goal[before]); j < i {
					j++
				}
			}
			move(i, j)
			settled[p] = true
		}
	}
}

// longestCommon marks the positions in goal of a longest subsequence that it
// shares with order. It takes O(n log n).
func longestCommon(order, goal []int) []bool {
	place := problems.Inverse(goal)
	ends := []int{-1} // ends[k] is the least place at which a rising run of k places ends
	previous := make([]int, len(order))
	for _, item := range order {
		p := place[item]
		k := sort.SearchInts(ends, p)
		if previous[p] = ends[k-1]; k == len(ends) {
			ends = append(ends, p)
		}
		ends[k] = p
	}
	marked := make([]bool, len(order))
	for p := ends[len(ends)-1]; p >= 0; p = previous[p] {
		marked[p] = true
	}
	return marked
}

// String returns a one-line summary.
func (r *RelinkingResult) String() string {
	first, all := r.Values[0], slices.Concat(r.Values...)
	return fmt.Sprintf("%s: paths from %.10g to %.10g, the first of %d moves, pass values from %.10g to %.10g",
		r.Problem.Name, first[0], first[len(first)-1], len(first)-1, slices.Min(all), slices.Max(all))
}
