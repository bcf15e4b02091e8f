package plots

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/permlab/permlab/kernel/internal/compare/fake"
	"github.com/permlab/permlab/kernel/lab"
)

// joinsAll reports whether a diagram of critical differences has one bar across all its algorithms.
func joinsAll(runs lab.Results) bool {
	marks := must(CriticalDifference(runs).describe()).Panels[0].Marks
	bars, dots := marks[1], marks[2]
	return len(bars.X) > 1 && bars.X[0] <= slices.Min(dots.X) && bars.X[1] >= slices.Max(dots.X)
}

func TestLevelOfCriticalDifference(t *testing.T) {
	for _, e := range fake.OverInstances {
		for _, algorithms := range []int{2, 4, 8} {
			random := rand.New(rand.NewPCG(2006, uint64(algorithms)))
			findings, trials := 0, *fake.Trials*2/algorithms // more algorithms cost more
			for range trials {
				if !joinsAll(e.Draw(algorithms, random)) {
					findings++
				}
			}
			fake.HoldsLevel(t, fmt.Sprintf("CriticalDifference; %s; %d algorithms", e.Name, algorithms), findings, trials)
		}
	}
}

// Five wins of five have p = 2/2⁵, and six of six have p = 2/2⁶.
func TestTwoAlgorithmsPartAtSixInstances(t *testing.T) {
	var runs lab.Results
	for n := 1; n <= 6; n++ {
		instance := fake.Instance(fmt.Sprint("i", n), "50", 100)
		runs = slices.Concat(runs, fake.Runs("x", instance, 101), fake.Runs("y", instance, 102))
		if n > 1 && joinsAll(runs) != (n < 6) {
			t.Errorf("on %d instances, that a bar joins them is %v", n, joinsAll(runs))
		}
	}
}
