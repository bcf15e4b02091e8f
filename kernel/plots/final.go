package plots

import (
	"fmt"
	"slices"

	"github.com/permlab/permlab/kernel/internal/compare"
	"github.com/permlab/permlab/kernel/lab"
	"github.com/permlab/permlab/kernel/plots/internal/figure"
	"github.com/permlab/permlab/kernel/stats"
)

// categories returns an axis with a place for each group.
func categories(groups []compare.Group, bySize bool) figure.Axis {
	a := figure.Axis{Label: "Instance"}
	for _, g := range groups {
		if a.Categories = append(a.Categories, g.Label); bySize && g.Label != g.Instances[0].Name {
			a.Label = "Instance size"
		}
	}
	return a
}

// slot returns the middle and half the width of the a-th of n bars in the i-th of several groups.
func slot(i, groups, a, n int) (x, half float64) {
	w := min(0.8/float64(n), 0.13*float64(groups))
	return float64(i) + w*(float64(a)-float64(n-1)/2), 0.44 * w
}

// solid returns an empty set of boxes in the colour of the i-th series.
func solid(i int, name string) figure.Mark {
	m := series(i, name).As(figure.Boxes)
	m.Color, m.Edge, m.Width = figure.Tint(m.Color, 0.35), m.Color, 0.6
	return m
}

// whiskers returns an empty set of thin segments in the colour of a series.
func whiskers(of figure.Mark) figure.Mark {
	m := of.As(figure.Segments)
	m.Width, m.Dash = 0.7, 0
	return m
}

// ARPD plots each algorithm's average relative percentage deviation for each
// size of instance: the mean over the instances of its mean over seeds. A
// whisker spans the quartiles of all those runs. An algorithm has no bar for a
// size if it lacks an instance.
//
// It takes Against, ByInstance and the settings of the vertical axis.
func ARPD(sources ...lab.Source) Figure {
	return plot("ARPD", "Against ByInstance"+yAxis, func(s settings) (*figure.Figure, error) {
		g, err := compare.Load(sources, s.against)
		if err != nil {
			return nil, err
		}
		groups := g.Groups(!s.byInstance)
		label := "ARPD"
		if compare.Unit(g.Instances) != "%" {
			label = "Mean deviation"
		}
		p := figure.Panel{X: categories(groups, !s.byInstance), Y: figure.Axis{Label: deviationLabel(label, g.Instances), Zero: true}}
		f := comparison(g, figure.Points)
		f.Wide = len(groups)*(len(g.Algorithms)+1) > 40
		for a, name := range g.Algorithms {
			bars, spread, means := solid(a, name), whiskers(series(a, name)), series(a, name).As(figure.Points)
			if len(groups)*len(g.Algorithms) > 70 {
				means.Size = 1.3
			}
			for i, group := range groups {
				if !group.Covers(a) {
					continue
				}
				x, half := slot(i, len(groups), a, len(g.Algorithms))
				mean, all := stats.Mean(group.Each(a, stats.Mean)), group.Pool(a)
				low, high := stats.Quantile(all, 0.25), stats.Quantile(all, 0.75)
				tip := fmt.Sprintf("%s, %s\n%s %.4g\nquartiles %.4g to %.4g\n%s", name, group.Label, label, mean, low, high, compare.Count(len(all), "run"))
				if figure.Finite(mean) && (s.y.log == nil || !*s.y.log) { // the length of a bar means nothing on a log scale
					bars.Pair(x-half, 0, x+half, mean)
					bars.Tips = append(bars.Tips, tip)
				}
				means.Add(x, mean)
				means.Tips = append(means.Tips, tip)
				if len(all) > 1 {
					spread.Pair(x, low, x, high)
					for _, end := range []float64{low, high} {
						if figure.Finite(end) {
							spread.Pair(x-half/2, end, x+half/2, end)
						}
					}
					f.Caption = "Mean and quartiles, with " + g.Runs() + " on each instance."
				}
			}
			p.Marks = append(p.Marks, bars, spread, means)
		}
		f.Panels = []figure.Panel{p}
		return f, nil
	})
}

// Boxes plots the spread of the runs' final deviations for each size of
// instance. A box spans the quartiles and has a line at the median; its whiskers
// reach the last runs within 1.5 times its height, and other runs are dots.
//
// It takes Against, Values, ByInstance and the settings of the vertical axis.
func Boxes(sources ...lab.Source) Figure {
	return plot("Boxes", "Against Values ByInstance"+yAxis, func(s settings) (*figure.Figure, error) {
		g, err := compare.Load(sources, s.against)
		if err != nil {
			return nil, err
		}
		values := s.showsValues(g)
		groups := g.Groups(!values && !s.byInstance)
		f := comparison(g, figure.Boxes)
		f.Caption = "Median, quartiles and Tukey's whiskers, with " + g.Runs() + " on each instance."
		y := figure.Axis{Label: deviationLabel("Deviation", g.Instances)}
		n := len(g.Algorithms)

		if !values && len(groups) > 1 {
			p := figure.Panel{X: categories(groups, !s.byInstance), Y: y}
			for a, name := range g.Algorithms {
				b := newBoxes(a, name)
				f.Legend[a] = keyOf(b.body)
				for i, group := range groups {
					if x, half := slot(i, len(groups), a, n); group.Covers(a) {
						b.add(x, half, group.Pool(a), name+", "+group.Label)
					}
				}
				p.Marks = append(p.Marks, b.marks()...)
			}
			f.Panels, f.Wide = []figure.Panel{p}, len(groups)*(n+1) > 32
			return f, nil
		}

		// With one group to a panel, the axis names the algorithms.
		f.Legend, f.Wide = nil, len(groups) > 1 || n > 14
		for _, group := range groups {
			p := figure.Panel{X: figure.Axis{Categories: g.Algorithms}, Y: y}
			if len(groups) > 1 {
				p.Title = group.Label
			}
			for a, name := range g.Algorithms {
				sample := group.Pool(a)
				if values {
					sample, p.Y.Label = group.Instances[0].Values(a), valueLabel(group.Instances[0].Info)
				}
				if b := newBoxes(a, name); group.Covers(a) {
					b.add(float64(a), min(0.3, 0.08*float64(n)), sample, name)
					p.Marks = append(p.Marks, b.marks()...)
				}
			}
			f.Panels = append(f.Panels, p)
		}
		return f, checkPanels(len(groups))
	})
}

// boxes holds the marks of one algorithm's box plots.
type boxes struct{ body, whiskers, medians, outliers figure.Mark }

func newBoxes(i int, name string) *boxes {
	line := series(i, name)
	b := &boxes{solid(i, name), whiskers(line), whiskers(line), line.As(figure.Points)}
	b.medians.Width, b.outliers.Size = 1.4, 1.2
	return b
}

func (b *boxes) marks() []figure.Mark {
	return []figure.Mark{b.body, b.whiskers, b.medians, b.outliers}
}

func (b *boxes) add(x, half float64, sample []float64, name string) {
	slices.Sort(sample)
	q1, median, q3 := stats.Quantile(sample, 0.25), stats.Median(sample), stats.Quantile(sample, 0.75)
	low, high := q1, q3
	for _, v := range slices.Compact(slices.Clone(sample)) {
		if reach := 1.5 * (q3 - q1); v < q1-reach || v > q3+reach || !figure.Finite(v) {
			b.outliers.Add(x, v)
		} else {
			low, high = min(low, v), max(high, v)
		}
	}
	b.body.Pair(x-half, q1, x+half, q3)
	b.body.Tips = append(b.body.Tips, fmt.Sprintf("%s\nmedian %.7g\nquartiles %.7g to %.7g\n%s", name, median, q1, q3, compare.Count(len(sample), "run")))
	if figure.Finite(median) {
		b.medians.Pair(x-half, median, x+half, median)
	}
	for _, w := range [][2]float64{{q1, low}, {q3, high}} {
		if w[0] != w[1] {
			b.whiskers.Pair(x, w[0], x, w[1])
			b.whiskers.Pair(x-half/2, w[1], x+half/2, w[1])
		}
	}
}
