package compare

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"github.com/permlab/permlab/kernel/stats"
	"github.com/permlab/permlab/problems"
)

// A Ranking has the algorithms' mean ranks on a grid, and the tests on them:
// Friedman's for any difference, and then Nemenyi's for each pair.
//
// For two algorithms the exact sign test stands in for both. Their normal
// approximation would find a false difference on four instances one time in eight.
type Ranking struct {
	stats.Ranking
	// Order lists the algorithms from the best mean rank to the worst.
	Order []int
	// Notes names the instances and runs that are left out.
	Notes []string
	// untied is the number of instances on which the first two algorithms differ.
	untied int
}

// Rank ranks the algorithms by their medians on each instance that all of them have run.
func (g *Grid) Rank() (r Ranking, err error) {
	all, dropped := Group{Instances: g.Instances}.Balanced()
	var medians [][]float64
	var skipped []string
	for _, in := range all.Instances {
		row := make([]float64, len(g.Algorithms))
		for a := range row {
			if row[a] = stats.Median(in.Values(a)); in.Maximized {
				row[a] = -row[a]
			}
		}
		if slices.ContainsFunc(row, math.IsNaN) {
			skipped = append(skipped, in.Name)
		} else {
			medians = append(medians, row)
		}
	}
	if len(medians) < 2 || len(g.Algorithms) < 2 {
		return r, g.TooFew(fmt.Sprintf("ranking needs at least two algorithms and two instances that all of them have run, not %d and %d", len(g.Algorithms), len(medians)))
	}
	if skipped != nil {
		r.Notes = append(r.Notes, "Not ranked, since an algorithm has no result there: "+List(skipped, 5)+".")
	}
	if dropped {
		r.Notes = append(r.Notes, BalanceNote)
	}
	if r.Ranking, err = stats.Friedman(medians); err != nil {
		return r, err
	}
	if r.bySigns() {
		wins := 0
		for _, row := range medians {
			if row[0] != row[1] {
				r.untied++
			}
			if row[0] < row[1] {
				wins++
			}
		}
		r.P, r.Exact = signTest(max(wins, r.untied-wins), r.untied), true
	}
	r.Order, r.Notes = problems.Identity(len(g.Algorithms)), append(r.Notes, g.Gaps()...)
	slices.SortStableFunc(r.Order, func(a, b int) int { return cmp.Compare(r.MeanRanks[a], r.MeanRanks[b]) })
	return r, nil
}

func (r Ranking) bySigns() bool { return len(r.MeanRanks) == 2 }

// signTest returns the probability that either side of a fair coin comes up at
// least so many times in n throws.
func signTest(wins, n int) float64 {
	if 2*wins <= n+1 {
		return 1
	}
	return 2 * mathext.RegIncBeta(float64(wins), float64(n-wins+1), 0.5)
}

// Pair returns the p-value of the difference between two algorithms' mean ranks.
func (r Ranking) Pair(a, b int) float64 {
	if r.bySigns() && a != b {
		return r.P
	}
	return r.Nemenyi(a, b)
}

// Critical returns the difference of mean ranks from which a pair differs significantly.
func (r Ranking) Critical(level float64) float64 {
	if !r.bySigns() {
		return r.CriticalDifference(level)
	}
	wins := r.untied / 2
	for wins <= r.untied && signTest(wins, r.untied) >= level {
		wins++
	}
	// The lead in wins moves in steps of two. This lies between the last lead
	// that is too small and the first that is enough, safe from rounding.
	lead := 2*wins - r.untied - 1
	return float64(lead) / float64(r.Instances)
}

// Tests names the test for any difference, and the one for a pair.
func (r Ranking) Tests() (overall, pair string) {
	if r.bySigns() {
		return "Sign test", "sign test"
	}
	return "Friedman test", "Nemenyi test"
}
