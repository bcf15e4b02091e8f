package plots

import (
	"fmt"
	"slices"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/lab"
	"github.com/permlab/permlab/kernel/plots/internal/figure"
)

var needsTallies = need{"counts of trials", "the GOMEAs record them", func(s search.Snapshot) bool {
	return slices.ContainsFunc(s.Tallies, func(t search.Tally) bool { return t.Trials > 0 })
}}

// byOperator adds up a snapshot's tallies for each operator that made a trial.
func byOperator(shot search.Snapshot) (sums []search.Tally) {
	for _, t := range shot.Tallies {
		if i := slices.IndexFunc(sums, func(s search.Tally) bool { return s.Operator == t.Operator }); i >= 0 {
			sums[i].Trials, sums[i].Accepted, sums[i].Improved = sums[i].Trials+t.Trials, sums[i].Accepted+t.Accepted, sums[i].Improved+t.Improved
		} else if t.Trials > 0 {
			sums = append(sums, t)
		}
	}
	return sums
}

// Acceptance plots the share of a run's trials that were accepted, and the share
// that were strictly better, for each operator: by the size of the subset that
// was mixed, and over all sizes.
//
// It counts up to the last snapshot, or the one that At picks. It also takes the
// settings of the vertical axis.
func Acceptance(run lab.Source) Figure {
	return plot("Acceptance", "At"+yAxis, func(s settings) (*figure.Figure, error) {
		r, shots, err := s.inside(run, needsTallies)
		if err != nil {
			return nil, err
		}
		shot := shots[len(shots)-1]
		if s.at != nil {
			shot = s.pick(shots, nil)
		}
		tallies := slices.DeleteFunc(slices.Clone(shot.Tallies), func(t search.Tally) bool { return t.Size == 0 || t.Trials == 0 })
		slices.SortStableFunc(tallies, func(a, b search.Tally) int { return a.Size - b.Size })
		x, place := figure.Axis{Label: "Items in the subset"}, map[int]float64{}
		for _, t := range tallies {
			if _, ok := place[t.Size]; !ok {
				label := fmt.Sprint(t.Size)
				if most := min(2*t.Size, r.Problem.Len+1) - 1; most > t.Size {
					label += fmt.Sprint("–", most)
				}
				place[t.Size], x.Categories = float64(len(place)), append(x.Categories, label)
			}
		}
		x.Categories = append(x.Categories, "all")

		f, operators := about(r), byOperator(shot)
		f.Wide, f.Caption = true, "All trials in the first "+thousands(shot.Evaluations)+" evaluations."
		for k, what := range []string{"Accepted", "Improved"} {
			p := figure.Panel{X: x, Y: figure.Axis{Label: what + " (% of trials)", Zero: true}}
			add := func(m *figure.Mark, x float64, t search.Tally) {
				count := []int64{t.Accepted, t.Improved}[k]
				m.Add(x, 100*float64(count)/float64(t.Trials))
				m.Tips = append(m.Tips, fmt.Sprintf("%s\n%s: %s of %s trials", t.Operator, what, thousands(count), thousands(t.Trials)))
			}
			for i, sum := range operators {
				line := series(i, sum.Operator)
				for _, t := range tallies {
					if t.Operator == sum.Operator {
						add(&line, place[t.Size], t)
					}
				}
				overall := line.As(figure.Points)
				offset, _ := slot(0, 2, i, len(operators))
				add(&overall, float64(len(place))+offset*0.6, sum)
				if p.Marks = append(append(p.Marks, dotted(line)...), overall); k == 0 {
					f.Legend = append(f.Legend, keyOf(line))
				}
			}
			f.Panels = append(f.Panels, p)
		}
		return f, nil
	})
}

// Operators plots how a run shared its trials among its operators, from each
// snapshot to the next. For gomea.Auto it shows what the run learned to prefer.
// It takes ByTime and the settings of the horizontal axis.
func Operators(run lab.Source) Figure {
	return plot("Operators", "ByTime"+xAxis, func(s settings) (*figure.Figure, error) {
		r, shots, err := s.inside(run, needsTallies)
		if err != nil {
			return nil, err
		}
		operators := byOperator(shots[len(shots)-1])
		// edges[i] is the share of the operators before the i-th, in each span between snapshots.
		edges, before := make([][]float64, len(operators)+1), make([]int64, len(operators))
		var costs []float64
		for _, shot := range shots {
			trials, total := make([]int64, len(operators)), int64(0)
			for _, t := range byOperator(shot) {
				if i := slices.IndexFunc(operators, func(o search.Tally) bool { return o.Operator == t.Operator }); i >= 0 {
					trials[i], before[i] = t.Trials-before[i], t.Trials
					total += trials[i]
				}
			}
			if total == 0 {
				continue
			}
			end := float64(shot.Evaluations)
			if s.byTime {
				end = shot.Seconds
			}
			if costs == nil {
				costs = []float64{end / 2} // the first span starts at 0, which a log axis lacks
			}
			costs = append(costs, end)
			sum := int64(0)
			for i := range edges {
				if edges[i] = append(edges[i], 100*float64(sum)/float64(total)); i < len(trials) {
					sum += trials[i]
				}
			}
		}
		for i, edge := range edges {
			edges[i] = append(edge, edge[len(edge)-1])
		}

		f := about(r)
		p := figure.Panel{X: s.costAxis(), Y: figure.Axis{Label: "Share of trials (%)", Min: new(0.0), Max: new(100.0)}}
		if p.X.Max = &costs[len(costs)-1]; costs[0] < *p.X.Max {
			p.X.Min = &costs[0]
		}
		var total int64
		for _, o := range operators {
			total += o.Trials
		}
		for i, o := range operators {
			m := series(i, o.Operator).As(figure.Band)
			m.Color = figure.Tint(m.Color, []float64{0.85, 0.4, 0.6}[i/8%3])
			m.X, m.Y, m.Y2, m.Step = costs, edges[i], edges[i+1], true
			m.Tips = []string{fmt.Sprintf("%s\n%.3g%% of all trials", o.Operator, 100*float64(o.Trials)/float64(total))}
			p.Marks, f.Legend = append(p.Marks, m), append(f.Legend, figure.Key{Name: o.Operator, Kind: figure.Boxes, Style: figure.Style{Color: m.Color}})
		}
		f.Panels = []figure.Panel{p}
		return f, nil
	})
}
