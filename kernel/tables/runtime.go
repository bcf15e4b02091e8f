package tables

import (
	"fmt"
	"math"
	"slices"

	"github.com/permlab/permlab/kernel/internal/compare"
	"github.com/permlab/permlab/kernel/lab"
	"github.com/permlab/permlab/kernel/stats"
)

// Runtime lists what each algorithm spends to reach a target on each instance:
// how many runs get there, the expected running time, and the 10th, 50th and
// 90th percentiles of their evaluations. The target is the runs' own, or else
// the reference value.
//
// It takes Against, Within, BySize, ByTime and Digits.
func Runtime(sources ...lab.Source) Table {
	return Table{name: "Runtime", sources: sources, build: runtime, takes: "Against Within BySize ByTime Digits"}
}

func runtime(g *compare.Grid, s settings) (*sheet, error) {
	goals, err := g.Goals(s.within, 0)
	if err != nil {
		return nil, err
	}
	unit, digits := "evaluations", s.decimals(0)
	if s.byTime {
		unit, digits = "seconds", s.decimals(3)
	}
	sh := &sheet{names: 2, head: []string{capital(s.rowName()), "Algorithm", "Successes", "ERT", "10%", "Median", "90%"}}
	sh.records = [][]any{{s.rowName(), "algorithm", "runs", "runs_left_out", "success_rate", "ert", "p10", "median", "p90", "unit"}}
	for _, group := range g.Groups(s.bySize) {
		first, expected := len(sh.rows), make([]float64, len(g.Algorithms))
		least := math.MaxFloat64
		for a, name := range g.Algorithms {
			var attempts []stats.Attempt
			if group.Covers(a) {
				if attempts, err = group.Attempts(a, goals[0], s.byTime); err != nil {
					return nil, err
				}
			}
			rate := stats.SuccessRate(attempts)
			if expected[a] = stats.ExpectedRunningTime(attempts); expected[a] < least {
				least = expected[a]
			}
			r := row{cells: plainCells(group.Label, name, decimal(rate, 0)), ruled: a == 0 && len(g.Algorithms) > 1}
			if r.cells[2].short = group.Short(a); attempts != nil {
				r.cells[2].text = fmt.Sprintf("%.0f/%d", rate*float64(len(attempts)), len(attempts))
			}
			record := []any{group.Label, name, len(attempts), scoreOf(group, a, false).lost, rate}
			for _, cost := range []float64{expected[a], stats.CostQuantile(attempts, 0.1), stats.CostQuantile(attempts, 0.5), stats.CostQuantile(attempts, 0.9)} {
				r.cells, record = append(r.cells, cell{text: decimal(cost, digits)}), append(record, cost)
			}
			sh.rows, sh.records = append(sh.rows, r), append(sh.records, append(record, unit))
		}
		for a, ert := range expected {
			sh.rows[first+a].cells[3].best = ert == least && len(expected) > 1
		}
	}
	sh.caption = capital(unit) + " to reach " + g.Describe(goals) + ". ERT, the expected running time, is what all runs spent divided by the number " +
		"of successes. In the percentiles, a run that never got there counts as ∞."
	if len(g.Algorithms) > 1 {
		sh.caption += " The lowest ERT is " + bestStyle + "."
	}
	sh.notes = slices.Concat(gaps(g), g.Budgets())
	if !goals[0].Own {
		sh.notes = append(sh.notes, g.Unpublished()...)
	}
	return sh, nil
}
