package plots

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/permlab/permlab/kernel/internal/compare"
	"github.com/permlab/permlab/kernel/lab"
	"github.com/permlab/permlab/kernel/plots/internal/figure"
	"github.com/permlab/permlab/kernel/stats"
)

// ECDF plots the run-time distribution: for each number of evaluations, the share
// of all pairs of a run and a target in which the run has reached the target.
// The targets are the runs' own, or else 5, 2, 1, 0.5, 0.2, 0.1 and 0% from the reference.
//
// It takes Against, Within, ByTime, ByInstance and the settings of both axes.
func ECDF(sources ...lab.Source) Figure {
	return plot("ECDF", "Against Within ByTime ByInstance"+xAxis+yAxis, func(s settings) (*figure.Figure, error) {
		g, err := compare.Load(sources, s.against)
		if err != nil {
			return nil, err
		}
		goals, err := g.Goals(s.within, 5, 2, 1, 0.5, 0.2, 0.1, 0)
		if err != nil {
			return nil, err
		}
		groups := []compare.Group{{Instances: g.Instances}}
		if s.byInstance {
			groups = g.Groups(false)
		}
		f := comparison(g, figure.Line)
		f.Wide, f.Caption = len(groups) > 1, "Target: "+g.Describe(goals)+"."
		for _, group := range groups {
			p := figure.Panel{Title: group.Label, X: s.costAxis(), Y: figure.Axis{Label: "Targets reached (%)", Zero: true, Max: new(103.0)}}
			for a, name := range g.Algorithms {
				if !group.Covers(a) {
					continue
				}
				var attempts []stats.Attempt
				for _, goal := range goals {
					some, err := group.Attempts(a, goal, s.byTime)
					if err != nil {
						return nil, err
					}
					attempts = append(attempts, some...)
				}
				p.Marks = append(p.Marks, beaded(distribution(series(a, name), attempts), len(g.Algorithms))...)
			}
			f.Panels = append(f.Panels, p)
		}
		return f, checkPanels(len(groups))
	})
}

// distribution adds to a line the percentage of attempts that succeed within each cost.
func distribution(line figure.Mark, attempts []stats.Attempt) figure.Mark {
	var costs []float64
	start, end := math.Inf(1), 0.0
	for _, a := range attempts {
		if start, end = min(start, a.Cost), max(end, a.Cost); a.Reached {
			costs = append(costs, a.Cost)
		}
	}
	slices.Sort(costs)
	line.Step = true
	line.Add(start, 0)
	stride := 1 + len(attempts)/400 // finer steps would not show
	for i, cost := range costs {
		if (len(costs)-1-i)%stride == 0 {
			line.Add(cost, 100*float64(i+1)/float64(len(attempts)))
		}
	}
	line.Add(end, line.Y[len(line.Y)-1])
	return line
}

// Scalability plots the median evaluations to reach a target against the number
// of items, on logarithmic axes, with a band from the 10th to the 90th
// percentile. A run that never got there counts as infinitely costly. The target
// is the runs' own, or else the reference value. Each kind of problem has a
// panel, and a note gives each line's slope, fitted by least squares.
//
// It takes Against, Within, ByTime and the settings of both axes.
func Scalability(sources ...lab.Source) Figure {
	return plot("Scalability", "Against Within ByTime"+xAxis+yAxis, func(s settings) (*figure.Figure, error) {
		g, err := compare.Load(sources, s.against)
		if err != nil {
			return nil, err
		}
		goals, err := g.Goals(s.within, 0)
		if err != nil {
			return nil, err
		}
		if len(goals) > 1 {
			return nil, errors.New("this plot has one target; give Within one number")
		}
		var names []string
		families := map[string]map[int][]*compare.Instance{}
		for _, in := range g.Instances {
			if in.Len == 0 {
				return nil, fmt.Errorf("the number of items of %s is not known", in.Name)
			}
			if families[in.Family()] == nil {
				families[in.Family()], names = map[int][]*compare.Instance{}, append(names, in.Family())
			}
			families[in.Family()][in.Len] = append(families[in.Family()][in.Len], in)
		}
		f := comparison(g, figure.Line)
		f.Wide, f.Caption = len(names) > 1, "Median, and 10th to 90th percentile, with "+g.Runs()+" on each instance. Target: "+g.Describe(goals)+"."
		var unsolved []string
		for _, family := range names {
			p := figure.Panel{X: figure.Axis{Label: "Items", Log: true, Whole: true}, Y: s.costAxis()}
			if p.Y.Label += " to the target"; len(names) > 1 {
				p.Title = family
			}
			for _, n := range slices.Sorted(maps.Keys(families[family])) {
				p.X.Ticks = append(p.X.Ticks, float64(n))
			}
			var lines []figure.Mark
			var slopes []string
			for a, name := range g.Algorithms {
				line, low, high, err := scaling(series(a, name), families[family], func(group compare.Group) ([]stats.Attempt, error) {
					if !group.Covers(a) {
						return nil, nil
					}
					return group.Attempts(a, goals[0], s.byTime)
				})
				if err != nil {
					return nil, err
				}
				if slices.ContainsFunc(line.Y, func(y float64) bool { return math.IsInf(y, 1) }) && !slices.Contains(unsolved, name) {
					unsolved = append(unsolved, name)
				}
				if k := slope(line); !math.IsNaN(k) {
					slopes = append(slopes, fmt.Sprintf("%s %.2f", name, k))
				}
				p.Marks, lines = append(p.Marks, band(line, len(g.Algorithms), low, high)), append(lines, dotted(line)...)
			}
			if p.Marks = append(p.Marks, lines...); slopes != nil && p.Title != "" {
				f.Caption += " Slopes on " + p.Title + ": " + compare.List(slopes, 12) + "."
			} else if slopes != nil {
				f.Caption += " Slopes: " + compare.List(slopes, 12) + "."
			}
			f.Panels = append(f.Panels, p)
		}
		if unsolved != nil {
			f.Notes = append(f.Notes, "∞ marks a size at which half the runs or more missed the target: "+compare.List(unsolved, 8)+".")
		}
		return f, checkPanels(len(names))
	})
}

// scaling adds to a line the median cost at each size, and returns the ends of its band.
func scaling(line figure.Mark, sizes map[int][]*compare.Instance, try func(compare.Group) ([]stats.Attempt, error)) (_ figure.Mark, low, high []float64, err error) {
	for _, n := range slices.Sorted(maps.Keys(sizes)) {
		attempts, err := try(compare.Group{Instances: sizes[n]})
		if err != nil {
			return line, nil, nil, err
		}
		median, lo, hi := stats.CostQuantile(attempts, 0.5), stats.CostQuantile(attempts, 0.1), stats.CostQuantile(attempts, 0.9)
		line.Add(float64(n), median)
		line.Tips = append(line.Tips, fmt.Sprintf("%s, %d items\nmedian %.7g\n%.0f%% of %d runs reached the target", line.Key, n, median, 100*stats.SuccessRate(attempts), len(attempts)))
		if math.IsInf(median, 1) {
			lo, hi = math.NaN(), math.NaN()
		}
		low, high = append(low, lo), append(high, hi)
	}
	return line, low, high, nil
}

// slope returns the exponent of the power law that best fits a line's finite points, or NaN.
func slope(line figure.Mark) float64 {
	var xs, ys []float64
	for i, y := range line.Y {
		if y > 0 && figure.Finite(y) {
			xs, ys = append(xs, math.Log(line.X[i])), append(ys, math.Log(y))
		}
	}
	k, _ := regress(xs, ys)
	return k
}

// regress returns the line of least squares. It is NaN unless xs varies.
func regress(xs, ys []float64) (slope, intercept float64) {
	meanX, meanY := stats.Mean(xs), stats.Mean(ys)
	var xx, xy float64
	for i, x := range xs {
		xx, xy = xx+(x-meanX)*(x-meanX), xy+(x-meanX)*(ys[i]-meanY)
	}
	return xy / xx, meanY - xy/xx*meanX
}
