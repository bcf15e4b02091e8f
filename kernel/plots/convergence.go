package plots

import (
	"errors"
	"math"
	"slices"
	"sort"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/internal/compare"
	"github.com/permlab/permlab/kernel/lab"
	"github.com/permlab/permlab/kernel/plots/internal/figure"
	"github.com/permlab/permlab/kernel/stats"
)

// Convergence plots the deviation of the best value so far against evaluations,
// on logarithmic axes. Each algorithm has a line for its median over seeds and a
// band between the quartiles. Instances of one size share a panel, which shows
// the means of those over the instances. A lone instance with no published
// value is shown in its own units.
//
// A line ends where the first of its runs ran out of budget. An algorithm whose
// runs were all interrupted is drawn as far as it got, and labelled so.
//
// It takes Against, Values, ByTime, ByInstance and the settings of both axes.
func Convergence(sources ...lab.Source) Figure {
	return plot("Convergence", "Against Values ByTime ByInstance"+xAxis+yAxis, func(s settings) (*figure.Figure, error) {
		results, err := compare.Gather(sources)
		if err != nil {
			return nil, err
		}
		g, err := compare.New(results, s.against, true)
		if err != nil {
			return nil, err
		}
		values := s.showsValues(g)
		groups := g.Groups(!values && !s.byInstance)
		if err := checkPanels(len(groups)); err != nil {
			return nil, err
		}
		f := comparison(g, figure.Line)
		f.Wide = len(groups) > 1
		drawn := make([]bool, len(g.Algorithms))
		for _, group := range groups {
			p := figure.Panel{X: s.costAxis(), Y: figure.Axis{Label: deviationLabel("Deviation", g.Instances), Log: true}}
			if values {
				p.Y = figure.Axis{Label: valueLabel(group.Instances[0].Info)}
			}
			if len(groups) > 1 {
				p.Title = group.Label
			}
			var lines []figure.Mark
			for a, name := range g.Algorithms {
				c := curve{group: group, algorithm: a, byTime: s.byTime, values: values}
				line := series(a, name)
				if line.X, line.Step = c.costs(s.x.log == nil || *s.x.log, max(40, 240/min(len(groups), 4)), s.x); line.X == nil {
					continue
				}
				var low, high []float64
				if low, line.Y, high = c.quartiles(line.X); !slices.Equal(low, high) {
					p.Marks = append(p.Marks, band(line, len(g.Algorithms), low, high))
				}
				lines, drawn[a] = append(lines, beaded(line, len(g.Algorithms))...), true
			}
			p.Marks = append(p.Marks, lines...)
			f.Panels = append(f.Panels, p)
		}

		var undrawn []string
		f.Legend = slices.DeleteFunc(f.Legend, func(k figure.Key) bool {
			if !drawn[slices.Index(g.Algorithms, k.Name)] {
				undrawn = append(undrawn, k.Name)
			}
			return slices.Contains(undrawn, k.Name)
		})
		if len(f.Legend) == 0 {
			return nil, errors.New("no algorithm has a trace on every instance of a panel; imported results have none")
		}
		if undrawn != nil {
			f.Notes = append(f.Notes, "Not drawn, for lack of traces: "+compare.List(undrawn, 5)+".")
		}
		switch averaged := len(groups) < len(g.Instances); {
		case g.Repeated() && averaged:
			f.Caption = "Median and quartiles of " + g.Runs() + ", averaged over the instances of a size."
		case g.Repeated():
			f.Caption = "Median and quartiles of " + g.Runs() + "."
		case averaged:
			f.Caption = "Mean over the instances of a size, with one run each."
		}
		return f, nil
	})
}

// A curve is one algorithm's progress on a group of instances.
type curve struct {
	group          compare.Group
	algorithm      int
	byTime, values bool
}

func (c curve) cost(p search.Point) float64 {
	if c.byTime {
		return p.Seconds
	}
	return float64(p.Evaluations)
}

// costs returns where to sample the curve, or nil if a run has no trace. Those
// are the improvements themselves if there are few, which makes the curve an
// exact staircase, and else the given number of evenly spaced points.
func (c curve) costs(log bool, most int, axis axisSettings) (costs []float64, exact bool) {
	if !c.group.Covers(c.algorithm) {
		return nil, false
	}
	// The curve starts once every run has a value. A run that stopped by itself
	// keeps its value for ever; nothing is known of one past its budget.
	start, end, limit, runs := 0.0, 0.0, math.Inf(1), 0
	for _, in := range c.group.Instances {
		for _, r := range in.Cells[c.algorithm].Runs {
			if len(r.Trace) == 0 {
				return nil, false
			}
			for _, p := range r.Trace {
				costs = append(costs, c.cost(p))
			}
			used := max(c.cost(search.Point{Evaluations: r.Evaluations, Seconds: r.Seconds}), costs[len(costs)-1])
			start, end, runs = max(start, c.cost(r.Trace[0])), max(end, used), runs+1
			if r.Stop != search.TargetReached && r.Stop != search.Finished && r.Stop != search.Optimal {
				limit = min(limit, used)
			}
		}
	}
	end = max(start, min(end, limit))
	costs = append(slices.DeleteFunc(costs, func(x float64) bool { return x < start || x > end }), end)
	slices.Sort(costs)
	if costs = slices.Compact(costs); len(costs) <= most || runs == 1 {
		return costs, true
	}
	if axis.min != nil && max(start, *axis.min) < min(end, *axis.max) {
		start, end = max(start, *axis.min), min(end, *axis.max)
	}
	costs = costs[:most]
	for i := range costs {
		t := float64(i) / float64(most-1)
		if costs[i] = start + t*(end-start); log {
			first := max(start, end*1e-12)
			costs[i] = first * math.Pow(end/first, t)
		}
	}
	costs[0], costs[most-1] = start, end
	return costs, false
}

// quartiles returns the quartiles over seeds at each cost, averaged over the instances.
func (c curve) quartiles(costs []float64) (low, median, high []float64) {
	sums := [3][]float64{make([]float64, len(costs)), make([]float64, len(costs)), make([]float64, len(costs))}
	for _, in := range c.group.Instances {
		runs := in.Cells[c.algorithm].Runs
		sample := make([]float64, len(runs))
		for i, x := range costs {
			for k, r := range runs {
				next := sort.Search(len(r.Trace), func(j int) bool { return c.cost(r.Trace[j]) > x })
				if sample[k] = r.Trace[max(next, 1)-1].Value; !c.values {
					sample[k] = in.Deviation(sample[k])
				}
			}
			slices.Sort(sample)
			for q, sum := range sums {
				sum[i] += stats.Quantile(sample, float64(q+1)/4) / float64(len(c.group.Instances))
			}
		}
	}
	return sums[0], sums[1], sums[2]
}
