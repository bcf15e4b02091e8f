package plots

import (
	"fmt"
	"math"
	"slices"

	"github.com/permlab/permlab/kernel/internal/compare"
	"github.com/permlab/permlab/kernel/lab"
	"github.com/permlab/permlab/kernel/plots/internal/figure"
)

// CriticalDifference plots Demšar's diagram (JMLR 7, 2006). Each algorithm stands
// at its mean rank over the instances, where it is ranked by its median. A bar
// joins algorithms that Nemenyi's test cannot tell apart; it joins them all if
// Friedman's test finds no difference. Two algorithms get the exact sign test in
// place of both. It takes Alpha.
func CriticalDifference(sources ...lab.Source) Figure {
	return plot("CriticalDifference", "Alpha", func(s settings) (*figure.Figure, error) {
		level, err := compare.Level(s.alpha)
		if err != nil {
			return nil, err
		}
		g, err := compare.Load(sources, "")
		if err != nil {
			return nil, err
		}
		r, err := g.Rank()
		if err != nil {
			return nil, err
		}
		k, critical := len(r.Order), r.Critical(level)
		sorted := slices.Sorted(slices.Values(r.MeanRanks))
		joined := cliques(sorted, critical)
		if r.P >= level {
			joined = cliques(sorted, math.Inf(1))
		}

		// The bars hang under the axis, and the names stand below them in two columns.
		ink := figure.Mark{Kind: figure.Segments, Style: figure.Style{Color: figure.Ink, Width: 0.6}}
		bars, dots := ink, series(0, "").As(figure.Points)
		bars.Color, bars.Width = dots.Color, 2.5
		for i, c := range joined {
			y, overhang := 0.25*float64(i), 0.008*float64(k)
			bars.Pair(sorted[c[0]]-overhang, y, sorted[c[1]]+overhang, y)
		}
		first := int(math.Ceil(0.25*float64(len(joined)) + 0.15))
		rows := first + (k+1)/2
		margin := 0.02 * float64(k)
		p := figure.Panel{
			X:   figure.Axis{Label: "Mean rank", Top: true, Whole: true, Min: new(1 - margin), Max: new(float64(k) + margin)},
			Y:   figure.Axis{Bare: true, Categories: make([]string, rows), Opposite: make([]string, rows)},
			Row: 17,
		}
		for i, a := range r.Order {
			row, names, edge := first+i, p.Y.Categories, *p.X.Min
			if i >= (k+1)/2 {
				row, names, edge = first+k-1-i, p.Y.Opposite, *p.X.Max
			}
			names[row] = fmt.Sprintf("%s (%.2f)", g.Algorithms[a], sorted[i])
			ink.Pair(sorted[i], -0.5, sorted[i], float64(row))
			ink.Pair(sorted[i], float64(row), edge, float64(row))
			dots.Add(sorted[i], -0.5)
			dots.Tips = append(dots.Tips, names[row])
		}
		for rank := range k {
			p.X.Ticks = append(p.X.Ticks, float64(rank+1))
		}
		// A last row has a ruler of the critical difference, unless that is longer than the axis.
		name := figure.Mark{Kind: figure.Labels, Style: ink.Style, Text: []string{"CD"}}
		if y := float64(rows) + 0.2; 1+critical < *p.X.Max {
			p.Y.Categories = append(p.Y.Categories, "")
			ink.Pair(1, y, 1+critical, y)
			ink.Pair(1, y-0.15, 1, y+0.15)
			ink.Pair(1+critical, y-0.15, 1+critical, y+0.15)
			name.Add(1+critical/2, y-0.3)
		}
		p.Marks = []figure.Mark{ink, bars, dots, name}
		overall, pair := r.Tests()
		return &figure.Figure{
			Title: subject(g), Panels: []figure.Panel{p}, Notes: slices.Concat(r.Notes, g.Budgets()), Wide: k > 10,
			Caption: fmt.Sprintf("%s on %d instances: p %s. A bar joins algorithms that do not differ significantly (%s, p < %v, critical difference CD = %.2f).",
				overall, r.Instances, compare.P(r.P), pair, level, critical),
		}, nil
	})
}

// cliques returns the first and last index of each longest run of sorted ranks
// that span less than the critical difference.
func cliques(sorted []float64, critical float64) (runs [][2]int) {
	for first, last := 0, 0; first < len(sorted); first++ {
		end := first
		for end+1 < len(sorted) && sorted[end+1]-sorted[first] < critical {
			end++
		}
		if end > max(first, last) {
			runs, last = append(runs, [2]int{first, end}), end
		}
	}
	return runs
}
