package tables

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/permlab/permlab/kernel/internal/compare"
	"github.com/permlab/permlab/kernel/lab"
	"github.com/permlab/permlab/kernel/stats"
)

// Comparison is the table of Bosman, Luong and Thierens (GECCO 2016, section
// 5.2). It has a row for each instance and a column for each algorithm, with the
// median and, in parentheses, the mean deviation of its runs. The best median is
// bold, a result that is significantly worse is shaded, and one that includes a
// new best-known value is underlined.
//
// Each algorithm is compared with the best by the Mann-Whitney U test. Since the
// data choose the best, any pair could have been tested, so Bonferroni's
// correction counts all pairs of the row, as in Pairwise. The paper's counts only
// the tests against the best; see [Table.AsInPapers]. With BySize, a row has the
// means over a size's instances, and the test is Wilcoxon's on their medians.
//
// It takes Against, BySize, Values, Welch, Holm, AsInPapers, Alpha and Digits.
func Comparison(sources ...lab.Source) Table {
	return Table{name: "Comparison", sources: sources, build: comparison, takes: "Against BySize Values Welch Holm AsInPapers Alpha Digits"}
}

// A score is one algorithm's result on a group of instances.
type score struct {
	median, mean float64
	runs, lost   int
	record       bool
}

// scoreOf returns the means, over the instances, of the median and mean deviation or value.
func scoreOf(group compare.Group, a int, values bool) score {
	sc := score{median: stats.Mean(group.Each(a, stats.Median)), mean: stats.Mean(group.Each(a, stats.Mean))}
	for _, in := range group.Instances {
		found := in.Values(a)
		sc.runs, sc.lost, sc.record = sc.runs+len(found), sc.lost+in.Cells[a].Lost(), sc.record || slices.ContainsFunc(found, in.Record)
		if values {
			sc.median, sc.mean = stats.Median(found), stats.Mean(found)
		}
	}
	return sc
}

// leaders returns the algorithms with the best median, or mean for Welch's test.
// The first of them is also the best by the other measure.
func (s settings) leaders(group compare.Group, algorithms int) (leaders []int) {
	var top [2]float64
	for a := range algorithms {
		sc := scoreOf(group, a, false)
		key := [2]float64{sc.median, sc.mean}
		if s.welch {
			key = [2]float64{sc.mean, sc.median}
		}
		switch {
		case math.IsNaN(key[0]) || math.IsInf(key[0], 1):
		case leaders != nil && math.Abs(key[0]-top[0]) <= 1e-12*math.Abs(top[0]):
			if leaders = append(leaders, a); key[1] < top[1] {
				top, leaders[0], leaders[len(leaders)-1] = key, a, leaders[0]
			}
		case leaders == nil || key[0] < top[0]:
			top, leaders = key, []int{a}
		}
	}
	return leaders
}

// againstBest returns each algorithm's corrected p-value against the first
// leader, and whether it is significantly worse.
func (j *judge) againstBest(group compare.Group, leaders []int, algorithms int) (p []float64, worse []bool) {
	p, worse = slices.Repeat([]float64{math.NaN()}, algorithms), make([]bool, algorithms)
	if leaders == nil {
		return p, worse
	}
	best := leaders[0]
	withoutBest := func(d duel) bool { return d.a != best && d.b != best }
	family := allPairs(group, algorithms)
	if j.asInPapers {
		family = slices.DeleteFunc(family, withoutBest)
	}
	for i, d := range family {
		family[i].onlyCounted = withoutBest(d) && !j.holm // Holm's correction needs every p-value
	}
	for _, d := range slices.DeleteFunc(j.decide(group, family), withoutBest) {
		other := d.a
		if other == best {
			other = d.b
		}
		p[other], worse[other] = d.adjusted, d.winner == best && !slices.Contains(leaders, other)
	}
	return p, worse
}

func (s settings) row(g *compare.Grid, sh *sheet, group compare.Group, j *judge) {
	n := len(g.Algorithms)
	leaders := s.leaders(group, n)
	p, worse := j.againstBest(group, leaders, n)

	r, reference := row{cells: plainCells(group.Label)}, math.NaN()
	if s.bySize {
		r.cells = append(r.cells, cell{text: fmt.Sprint(len(group.Instances))})
	} else {
		reference = group.Instances[0].Reference.Value
		r.cells = append(r.cells, cell{text: compare.Exact(reference)})
	}
	digits, unit := s.decimals(2), compare.Unit(group.Instances)
	if s.values {
		if unit = "value"; !slices.ContainsFunc(group.Instances[0].Cells, fractional) {
			digits = s.decimals(1)
		}
	}
	for a, name := range g.Algorithms {
		sc := scoreOf(group, a, s.values)
		best := slices.Contains(leaders, a)
		r.cells = append(r.cells, cell{text: sc.text(digits, g.Repeated()), best: best && n > 1, worse: worse[a], record: sc.record, short: sc.lost > 0})
		sh.records = append(sh.records, []any{
			group.Label, name, sc.median, sc.mean, unit, compare.Against(group.Instances), reference, sc.runs, sc.lost, best, p[a], worse[a], sc.record,
		})
	}
	sh.rows = append(sh.rows, r)
}

func fractional(c compare.Cell) bool {
	return slices.ContainsFunc(c.Runs, func(r *lab.Result) bool { return r.Value != math.Trunc(r.Value) })
}

func (sc score) text(digits int, repeated bool) string {
	if !repeated || math.IsNaN(sc.median) {
		return decimal(sc.median, digits)
	}
	return decimal(sc.median, digits) + " (" + decimal(sc.mean, digits) + ")"
}

func comparison(g *compare.Grid, s settings) (*sheet, error) {
	if s.values && s.bySize {
		return nil, errors.New("the values of different instances cannot be averaged; leave out Values or BySize")
	}
	j, err := s.judge()
	if err != nil {
		return nil, err
	}
	groups := g.Groups(s.bySize)
	sh := &sheet{names: 1, head: slices.Concat([]string{"Instance", "Reference"}, g.Algorithms)}
	sh.records = [][]any{{s.rowName(), "algorithm", "median", "mean", "unit", "reference", "reference_value", "runs", "runs_left_out", "best", "p_adjusted", "worse", "new_best_known"}}
	if s.bySize {
		sh.head[0], sh.head[1] = "Size", "Instances"
	}
	for _, group := range groups {
		s.row(g, sh, group, j)
	}

	// Percentages can be averaged over all instances. The row is a summary, with no test.
	all := compare.Group{Instances: g.Instances}
	if len(groups) > 1 && !s.values && !slices.ContainsFunc(g.Instances, (*compare.Instance).Absolute) {
		r, leaders := row{cells: plainCells("Average", ""), ruled: true}, s.leaders(all, len(g.Algorithms))
		if s.bySize {
			r.cells[1].text = fmt.Sprint(len(g.Instances))
		}
		for a := range g.Algorithms {
			best := slices.Contains(leaders, a) && len(g.Algorithms) > 1
			r.cells = append(r.cells, cell{text: scoreOf(all, a, false).text(s.decimals(2), g.Repeated()), best: best, short: all.Short(a)})
		}
		sh.rows = append(sh.rows, r)
	}

	sh.caption = fmt.Sprintf("Deviation (%s) from the %s value", compare.Unit(g.Instances), compare.Against(g.Instances))
	if s.values {
		sh.caption = "Value found, beside the " + compare.Against(g.Instances) + " value"
	}
	if sh.caption += objective(g); g.Repeated() {
		sh.caption += ": median (mean) of " + g.Runs()
	} else {
		sh.caption += ", with one run each"
	}
	if len(groups) < len(g.Instances) {
		sh.caption += ", averaged over the instances of a size"
	}
	if sh.caption += "."; len(g.Algorithms) > 1 {
		sh.caption += " The best " + map[bool]string{false: "median", true: "mean"}[s.welch] + " is " + bestStyle + "."
	}
	if method := j.method(); method != "" {
		family := " for all pairs within a row"
		if s.asInPapers {
			family = " for only the tests against a row's best, as in Bosman et al. 2016; false differences can exceed that level"
		}
		sh.caption += " Results significantly worse than the best are " + worseStyle + " (" + method + family + ")."
	}
	if g.HasRecord() {
		sh.caption += " Results that include a new best-known value are " + recordStyle + "."
	}
	sh.notes = slices.Concat(gaps(g), g.Unpublished(), g.Records(), g.Budgets(), j.notes())
	return sh, nil
}

func (s settings) rowName() string {
	if s.bySize {
		return "size"
	}
	return "instance"
}

// objective names what the instances measure, if they all measure the same.
func objective(g *compare.Grid) string {
	if names := compare.Distinct(g.Instances, func(in *compare.Instance) string { return in.Objective }); len(names) == 1 {
		return " of " + names[0]
	}
	return ""
}

// gaps returns the note that explains the daggers.
func gaps(g *compare.Grid) []string {
	notes := g.Gaps()
	for i := range notes {
		notes[i] = "† " + notes[i]
	}
	return notes
}
