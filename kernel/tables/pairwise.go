package tables

import (
	"math"
	"slices"
	"strings"

	"github.com/permlab/permlab/kernel/internal/compare"
	"github.com/permlab/permlab/kernel/lab"
	"github.com/permlab/permlab/kernel/stats"
)

// Pairwise tests every pair of algorithms on each instance, as Comparison does
// for the best against the rest. It gives the p-value, plain and corrected for
// the pairs of that instance, and Vargha and Delaney's effect size.
//
// It takes Against, BySize, Welch, Holm, AsInPapers and Alpha.
func Pairwise(sources ...lab.Source) Table {
	return Table{name: "Pairwise", sources: sources, build: pairwise, takes: "Against BySize Welch Holm AsInPapers Alpha"}
}

func probability(p float64) string {
	if math.IsNaN(p) {
		return decimal(p, 0)
	}
	return strings.TrimPrefix(compare.P(p), "= ")
}

func capital(name string) string { return strings.ToUpper(name[:1]) + name[1:] }

// effectSize returns the probability that a run of d.a beats one of d.b, averaged over the instances.
func effectSize(group compare.Group, d duel) (effect float64) {
	for _, in := range group.Instances {
		effect += stats.VarghaDelaney(in.Deviations(d.b), in.Deviations(d.a)) / float64(len(group.Instances))
	}
	return effect
}

func pairwise(g *compare.Grid, s settings) (*sheet, error) {
	j, err := s.judge()
	if err != nil {
		return nil, err
	}
	sh := &sheet{names: 3, head: []string{capital(s.rowName()), "First", "Second", "A", "p", "Corrected p"}}
	sh.records = [][]any{{s.rowName(), "first", "second", "effect", "p", "p_adjusted", "better"}}
	for _, group := range g.Groups(s.bySize) {
		for i, d := range j.decide(group, allPairs(group, len(g.Algorithms))) {
			effect := effectSize(group, d)
			r := row{ruled: i == 0 && len(g.Algorithms) > 2}
			r.cells = plainCells(group.Label, g.Algorithms[d.a], g.Algorithms[d.b], decimal(effect, 2), probability(d.p), probability(d.adjusted))
			better := ""
			for k, a := range []int{d.a, d.b} {
				if r.cells[1+k].short = group.Short(a); d.winner == a {
					r.cells[1+k].best, better = true, g.Algorithms[a]
				}
			}
			sh.rows = append(sh.rows, r)
			sh.records = append(sh.records, []any{group.Label, g.Algorithms[d.a], g.Algorithms[d.b], effect, d.p, d.adjusted, better})
		}
	}
	if j.tests == nil {
		return nil, g.TooFew("a test needs two algorithms with several runs on the same instances")
	}
	sh.caption = "Pairs of algorithms, with " + g.Runs() + " on each instance. A is Vargha and Delaney's effect size: the probability that a run of the first " +
		"beats one of the second. One that is significantly better is " + bestStyle + " (" + j.method() + " within each " + s.rowName() + ")."
	if s.asInPapers {
		sh.caption += " The tests are as in the source papers; false differences can exceed that level."
	}
	sh.notes = slices.Concat(gaps(g), g.Budgets(), j.notes())
	return sh, nil
}
