package pool

import (
	"fmt"
	"slices"
	"testing"

	"github.com/permlab/permlab/gomea/baseline/internal/fit"
	"github.com/permlab/permlab/internal/rng"
)

func TestShuffleIsUniform(t *testing.T) {
	weights, order, src := map[string]float64{}, make([]uint16, 4), new(rng.Source(1))
	for _, order := range fit.Orders(4) {
		weights[fmt.Sprint(order)] = 1
	}
	fit.Check(t, weights, 20000, func() any { Shuffle(order, src); return order })
}

func TestEliteKeepsTheLeast(t *testing.T) {
	src := new(rng.Source(1))
	for size := 1; size < 40; size++ {
		e, kept := NewElite(size), make([]float64, size)
		for range 2 {
			var all []float64
			e.Clear()
			for range size + src.IntN(200) {
				cost := float64(src.IntN(50))
				all = append(all, cost)
				if slot := e.Offer(cost); slot >= 0 {
					kept[slot] = cost
				}
			}
			slices.Sort(all)
			if slices.Sort(kept); !slices.Equal(kept, all[:size]) {
				t.Fatalf("kept %v of %v", kept, all)
			}
		}
	}
}

func TestTallyCountsLargerItems(t *testing.T) {
	for _, n := range []int{1, 63, 64, 65, 200} {
		order, tally := make([]uint16, n), NewTally(n)
		Shuffle(order, new(rng.Source(n)))
		for i, item := range order {
			want := 0
			for _, earlier := range order[:i] {
				if earlier > item {
					want++
				}
			}
			if got := tally.Add(item); got != want {
				t.Fatalf("%d larger items before position %d of %v, not %d", want, i, order, got)
			}
		}
	}
}
