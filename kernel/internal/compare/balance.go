package compare

import (
	"cmp"
	"math"
	"slices"

	"github.com/permlab/permlab/kernel/lab"
)

// Balanced returns the group with as many runs of one algorithm as of another on
// each instance: those with the lowest seeds. Tests over instances need that,
// because the median of a few runs strays further, and to another side, than the
// median of many. A lone run, such as a heuristic's or a published value, stands
// for itself and takes nothing from the others.
//
// It also reports whether any run was dropped.
func (g Group) Balanced() (balanced Group, dropped bool) {
	balanced.Label = g.Label
	for _, in := range g.Instances {
		fewest := math.MaxInt
		for _, c := range in.Cells {
			if len(c.Runs) > 1 {
				fewest = min(fewest, len(c.Runs))
			}
		}
		even := *in
		even.Cells = slices.Clone(in.Cells)
		for a, c := range even.Cells {
			if len(c.Runs) > fewest {
				bySeed := slices.SortedStableFunc(slices.Values(c.Runs), func(a, b *lab.Result) int { return cmp.Compare(a.Seed, b.Seed) })
				even.Cells[a].Runs, dropped = bySeed[:fewest], true
			}
		}
		balanced.Instances = append(balanced.Instances, &even)
	}
	return balanced, dropped
}

// BalanceNote explains a test for which Balanced dropped runs.
const BalanceNote = "Where algorithms differ in their number of runs, the test over instances takes equally many of each, by lowest seed."
