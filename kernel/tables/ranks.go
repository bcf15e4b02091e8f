package tables

import (
	"fmt"
	"slices"

	"github.com/permlab/permlab/kernel/internal/compare"
	"github.com/permlab/permlab/kernel/lab"
)

// Ranks lists the algorithms by their mean rank over the instances, where each
// is ranked by its median. Its caption has Friedman's test. If that finds a
// difference, algorithms that Nemenyi's test puts behind the best are shaded.
// Two algorithms get the exact sign test in place of both.
//
// It takes Alpha and Digits.
func Ranks(sources ...lab.Source) Table {
	return Table{name: "Ranks", sources: sources, build: ranks, takes: "Alpha Digits"}
}

func ranks(g *compare.Grid, s settings) (*sheet, error) {
	level, err := compare.Level(s.alpha)
	if err != nil {
		return nil, err
	}
	r, err := g.Rank()
	if err != nil {
		return nil, err
	}
	sh := &sheet{names: 1, head: []string{"Algorithm", "Mean rank", "p against the best"}, notes: slices.Concat(r.Notes, g.Budgets())}
	sh.records = [][]any{{"algorithm", "mean_rank", "p_nemenyi", "worse", "instances", "p_friedman"}}
	for _, a := range r.Order {
		p := r.Pair(a, r.Order[0])
		best, worse := r.MeanRanks[a] == r.MeanRanks[r.Order[0]], r.P < level && p < level
		cells := []cell{{text: g.Algorithms[a]}, {text: decimal(r.MeanRanks[a], s.decimals(2)), best: best, worse: worse}, {}}
		if !best {
			cells[2].text = probability(p)
		}
		sh.rows, sh.records = append(sh.rows, row{cells: cells}), append(sh.records, []any{g.Algorithms[a], r.MeanRanks[a], p, worse, r.Instances, r.P})
	}
	overall, pair := r.Tests()
	outcome := "p " + compare.P(r.P)
	if !r.Exact {
		outcome = fmt.Sprintf("χ² = %.2f, %s", r.Statistic, outcome)
	}
	sh.caption = fmt.Sprintf("Mean rank over %d instances, by the median of %s. %s: %s. The best is %s. "+
		"Those significantly behind it are %s (%s, p < %v, critical difference %.2f).",
		r.Instances, g.Runs(), overall, outcome, bestStyle, worseStyle, pair, level, r.Critical(level))
	return sh, nil
}
