package rkeda

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/permlab/permlab/gomea/baseline/internal/fit"
	"github.com/permlab/permlab/internal/rng"
)

func TestQuantilesAreNormal(t *testing.T) {
	for i, level := range quantiles() {
		got, want := float64(level)/unit, distuv.UnitNormal.Quantile((float64(i)+0.5)/(1<<16))
		if math.Abs(got-want) > 0.6/unit || math.Abs(got) > reach {
			t.Fatalf("quantile %d is %v, not %v", i, got, want)
		}
	}
}

// The ranks 0 and n-1 fix the scale, so this fails if sigma is taken for a variance.
func TestKeysAreGaussian(t *testing.T) {
	const n, count = 7, 2
	sums, keys, src := []int64{0, 12, 3, 7, 5, 9, 6}, make([]uint32, n), new(rng.Source(1))
	for _, sigma := range []float64{0.002, 0.15, 10} {
		m := newModel(n)
		m.fit(sums, count, sigma)
		// The bands are one standard deviation wide, and two items make an outcome.
		for _, pair := range [][2]int{{0, 1}, {2, 3}, {3, 4}, {5, 6}} {
			weights := map[string]float64{}
			edges := []float64{math.Inf(-1), -2, -1, 0, 1, 2, math.Inf(1)}
			mass := func(band int) float64 {
				return distuv.UnitNormal.CDF(edges[band+1]) - distuv.UnitNormal.CDF(edges[band])
			}
			for band := range 36 {
				weights[fmt.Sprint(band)] = mass(band/6) * mass(band%6)
			}
			band := func(item int) int {
				if keys[item]&m.mask != uint32(item) {
					t.Fatalf("the key %#x is not item %d's", keys[item], item)
				}
				key := (float64(keys[item]) - float64(m.means[0])) / float64(m.means[1]-m.means[0])
				return min(max(int(math.Floor((key-float64(sums[item])/count/(n-1))/sigma))+3, 0), 5)
			}
			fit.Check(t, weights, 40000, func() any {
				m.sample(keys, rng.Source(src.Uint64()))
				return 6*band(pair[0]) + band(pair[1])
			})
		}
	}
}

func TestKeysDoNotWrap(t *testing.T) {
	for _, n := range []int{2, 500, 20000} {
		for _, sigma := range []float64{0, 1e-9, 0.15, 10} {
			m, sums := newModel(n), make([]int64, n)
			sums[1] = int64(n - 1)
			m.fit(sums, 1, sigma)
			furthest := int64(m.table[1<<16-1])*m.step>>16 + int64(m.mask) + 1
			if int64(m.means[0]) < furthest || int64(m.means[1])+furthest >= 1<<32 {
				t.Errorf("n = %d, sigma = %v: the means %v move by up to %d", n, sigma, m.means[:2], furthest)
			}
		}
	}
}
