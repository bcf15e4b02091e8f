package gomea

import (
	"math"
	"slices"

	"github.com/permlab/permlab/gomea/internal/eval"
	"github.com/permlab/permlab/gomea/internal/learn"
	"github.com/permlab/permlab/gomea/internal/mix"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
)

// A modelSwapper is the search of [Hybrid.ModelSwap].
type modelSwapper struct {
	s      *search.Session
	family func() *learn.Family
	walker *eval.Walker
	depth  int
	sets   []learn.Set
}

func newModelSwapper(s *search.Session, e *mix.Engine, depth int) *modelSwapper {
	return &modelSwapper{s: s, family: e.Family, walker: eval.NewWalker(s), depth: depth}
}

func (w *modelSwapper) improve(order []int, cost float64) float64 {
	family, position, depth := w.family(), problems.Inverse(order), w.depth
	w.sets = append(w.sets[:0], family.Sets...)
	size := func(set learn.Set) int { return int(set.Hi - set.Lo) }
	slices.SortStableFunc(w.sets, func(a, b learn.Set) int { return size(a) - size(b) })
	w.walker.Reset(order)
	var here, there []int
	exchange := func() {
		for k, i := range here {
			j := there[k]
			order[i], order[j] = order[j], order[i]
			position[order[i]], position[order[j]] = i, j
		}
	}
	for k, a := range w.sets {
		for _, b := range w.sets[k+1:] {
			if size(a) != size(b) {
				break
			}
			if w.s.Done() {
				return cost
			}
			here, there = places(here, family.Items[a.Lo:a.Hi], position), places(there, family.Items[b.Lo:b.Hi], position)
			if !family.Nested && overlap(here, there) {
				continue
			}
			exchange()
			first, last := min(here[0], there[0]), max(here[len(here)-1], there[len(there)-1])
			tried := w.walker.Try(order, first, last, math.Nextafter(cost, math.Inf(-1)))
			if tried >= cost {
				exchange()
				continue
			}
			cost = tried
			w.walker.Accept(order, first, last)
			if depth--; depth == 0 {
				return cost
			}
		}
	}
	return cost
}

// places returns the positions of some items in ascending order, reusing dst.
func places(dst []int, items []uint16, position []int) []int {
	dst = dst[:0]
	for _, item := range items {
		dst = append(dst, position[item])
	}
	slices.Sort(dst)
	return dst
}

// overlap reports whether two sorted lists have a number in common.
func overlap(a, b []int) bool {
	return slices.ContainsFunc(a, func(x int) bool {
		_, found := slices.BinarySearch(b, x)
		return found
	})
}
