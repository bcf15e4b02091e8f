package tables

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/permlab/permlab/kernel/internal/compare"
	"github.com/permlab/permlab/kernel/lab"
)

// Pairwise tests every pair of algorithms on each instance, as Comparison does
// for the best against the rest. It gives the p-value, plain and corrected for
// the pairs of that instance, and Vargha and Delaney's effect size.
//
// It takes Against, BySize, Welch, Holm and Alpha.
func Pairwise(sources ...lab.Source) Table {
	return Table{name: "Pairwise", sources: sources, build: pairwise, takes: "Against BySize Welch Holm Alpha"}
}

func probability(p float64) string {
	if math.IsNaN(p) {
		return decimal(p, 0)
	}
	return strings.TrimPrefix(compare.P(p), "= ")
}

func capital(name string) string { return strings.ToUpper(name[:1]) + name[1:] }

func pairwise(g *compare.Grid, s settings) (*sheet, error) {
	j, err := s.judge()
	if err != nil {
		return nil, err
	}
	sh := &sheet{names: 3, head: []string{capital(s.rowName()), "First", "Second", "A", "p", "Corrected p"}}
	sh.records = [][]any{{s.rowName(), "first", "second", "effect", "p", "p_adjusted", "better"}}
	for _, group := range g.Groups(s.bySize) {
		var duels []duel
		for a := range g.Algorithms {
			for b := a + 1; b < len(g.Algorithms); b++ {
				if group.Covers(a) && group.Covers(b) {
					duels = append(duels, duel{a: a, b: b})
				}
			}
		}
		for i, d := range j.decide(group, duels) {
			r := row{ruled: i == 0 && len(g.Algorithms) > 2}
			r.cells = plainCells(group.Label, g.Algorithms[d.a], g.Algorithms[d.b], decimal(d.effect, 2), probability(d.p), probability(d.adjusted))
			better := ""
			for k, a := range []int{d.a, d.b} {
				if r.cells[1+k].short = group.Short(a); d.winner == a {
					r.cells[1+k].best, better = true, g.Algorithms[a]
				}
			}
			sh.rows = append(sh.rows, r)
			sh.records = append(sh.records, []any{group.Label, g.Algorithms[d.a], g.Algorithms[d.b], d.effect, d.p, d.adjusted, better})
		}
	}
	if j.tests == nil {
		return nil, errors.New("a test needs two algorithms with several runs on the same instances")
	}
	sh.caption = "Pairs of algorithms, with " + g.Runs() + " on each instance. A is Vargha and Delaney's effect size: the probability that a run of the first " +
		"beats one of the second. One that is significantly better is " + bestStyle + " (" + j.method() + " within each " + s.rowName() + ")."
	sh.notes = slices.Concat(gaps(g), g.Budgets(), j.notes())
	return sh, nil
}
