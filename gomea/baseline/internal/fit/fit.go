// Package fit tests whether a sampler follows a distribution.
package fit

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"
)

// Check fails the test if draws of sample differ from the given weights by Pearson's
// chi-squared test at the level 1e-4, or include an outcome that has no weight.
func Check(t testing.TB, weights map[string]float64, draws int, sample func() any) {
	t.Helper()
	seen := map[string]float64{}
	for range draws {
		outcome := fmt.Sprint(sample())
		if weights[outcome] == 0 {
			t.Fatalf("drew %s, which is impossible", outcome)
		}
		seen[outcome]++
	}
	outcomes := slices.Sorted(maps.Keys(weights))
	var total, statistic float64
	for _, outcome := range outcomes {
		total += weights[outcome]
	}
	for _, outcome := range outcomes {
		expected := float64(draws) * weights[outcome] / total
		statistic += (seen[outcome] - expected) * (seen[outcome] - expected) / expected
	}
	if len(outcomes) > 1 && !(distuv.ChiSquared{K: float64(len(outcomes) - 1)}.Survival(statistic) > 1e-4) {
		t.Fatalf("chi-squared is %.1f over %d outcomes:\n   seen %v\nweights %v", statistic, len(outcomes), seen, weights)
	}
}

// Orders returns every order of n items.
func Orders(n int) (all [][]uint16) {
	for _, order := range combin.Permutations(n, n) {
		row := make([]uint16, n)
		for i, item := range order {
			row[i] = uint16(item)
		}
		all = append(all, row)
	}
	return all
}
