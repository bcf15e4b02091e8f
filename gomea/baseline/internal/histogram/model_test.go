package histogram

import (
	"fmt"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/permlab/permlab/gomea/baseline/internal/fit"
	"github.com/permlab/permlab/internal/rng"
)

const (
	n    = 5
	bias = 0.5
)

var members = [][]uint16{{0, 1, 2, 3, 4}, {1, 0, 2, 4, 3}, {4, 2, 0, 1, 3}, {0, 1, 3, 2, 4}}

// weight is the histogram's entry for an item at a place of an order, by definition.
func weight(kind Kind, order []uint16, place int, item uint16) float64 {
	size := float64(len(members))
	sum := [...]float64{size * bias / n, size * bias / (n - 1), 2 * size * bias / (n - 1)}[kind]
	for _, member := range members {
		gap := (slices.Index(member, item) - slices.Index(member, order[(place+n-1)%n]) + n) % n
		if kind == Nodes && member[place] == item || kind != Nodes && gap == 1 || kind == UndirectedEdges && gap == n-1 {
			sum++
		}
	}
	return sum
}

// chance returns the probability that refilling the places in turn makes template into child.
func chance(kind Kind, template, child []uint16, places []int) float64 {
	for i := range child {
		if child[i] != template[i] && !slices.Contains(places, i) {
			return 0
		}
	}
	p := 1.0
	for k, place := range places {
		if kind != Nodes && len(places) == n && k == 0 {
			continue
		}
		total := 0.0
		for _, later := range places[k:] {
			total += weight(kind, child, place, child[later])
		}
		p *= weight(kind, child, place, child[place]) / total
	}
	return p
}

func TestSamplesFollowTheHistogram(t *testing.T) {
	template, src := members[1], new(rng.Source(1))
	for kind := Nodes; kind <= UndirectedEdges; kind++ {
		m := EDA{Kind: kind, Size: len(members), Bias: bias}.newModel(n)
		m.count([]uint16{3, 1, 4, 0, 2}, 1)
		for _, member := range members {
			m.count(member, 1)
		}
		m.count([]uint16{3, 1, 4, 0, 2}, -1)
		for _, length := range []int{1, 3, 4, n} {
			ways := combin.Permutations(n, length)
			if kind != Nodes {
				ways = nil
				for start := range n {
					ways = append(ways, []int{0, 1, 2, 3, 4, 0, 1, 2, 3, 4}[start:][:length])
				}
			}
			weights := map[string]float64{}
			for _, child := range fit.Orders(n) {
				for _, places := range ways {
					if p := chance(kind, template, child, places); p > 0 {
						weights[fmt.Sprint(child)] += p
					}
				}
			}
			fit.Check(t, weights, 30000, func() any { child := slices.Clone(template); m.resample(child, length, src); return child })
		}
	}
}

func TestSegmentLengths(t *testing.T) {
	src := new(rng.Source(1))
	for cuts := 1; cuts <= 8; cuts++ {
		weights := map[string]float64{}
		for _, at := range combin.Combinations(7, min(cuts, 7)) {
			for i, cut := range at {
				weights[fmt.Sprint((at[(i+1)%len(at)]-cut+6)%7+1)]++
			}
		}
		fit.Check(t, weights, 5000, func() any { return segment(7, cuts, src) })
	}
}
