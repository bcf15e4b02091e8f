package plots

import (
	"fmt"
	"math"
	"slices"

	"github.com/permlab/permlab/kernel/landscape"
	"github.com/permlab/permlab/kernel/plots/internal/figure"
	"github.com/permlab/permlab/kernel/stats"
)

// mostDots is as many points of a random sample as are drawn; more would only add bytes.
const mostDots = 1500

// cloud returns a scatter of the start of a sample.
func cloud(xs, ys []float64) figure.Mark {
	m, n := series(0, "").As(figure.Points), min(len(xs), mostDots)
	m.Color, m.Size, m.X, m.Y = figure.Fade(m.Color, 0.4), 1.5, xs[:n], ys[:n]
	return m
}

func sampleSize(n int, optima bool, move landscape.Move) string {
	s := thousands(int64(n)) + " random orders"
	if optima {
		s = fmt.Sprintf("%s local optima of %v", thousands(int64(n)), move)
	}
	if n > mostDots {
		s += ", of which " + thousands(mostDots) + " are drawn"
	}
	return s + "."
}

// FitnessDistance plots the sampled orders' values against their distance to the
// best order, with the line of least squares. Like the other plots of a
// landscape, it samples anew each time, and takes the settings of both axes.
func FitnessDistance(measure landscape.FitnessDistance) Figure {
	return plot("FitnessDistance", xAxis+yAxis, func(settings) (*figure.Figure, error) {
		r, err := measure.Result()
		if err != nil {
			return nil, err
		}
		to := " distance to the sample's best"
		if measure.Optimum != nil {
			to = " distance to the optimum"
		}
		trend := series(1, "")
		k, intercept := regress(r.Distances, r.Values)
		for i := range 21 { // enough points to bend on a log axis
			x := slices.Min(r.Distances) + float64(i)/20*(slices.Max(r.Distances)-slices.Min(r.Distances))
			trend.Add(x, intercept+k*x)
		}
		p := figure.Panel{X: figure.Axis{Label: capital(measure.Distance.String()) + to}, Y: figure.Axis{Label: valueLabel(r.Problem)}}
		p.Marks = []figure.Mark{cloud(r.Distances, r.Values), trend}
		return &figure.Figure{Title: r.String(), Panels: []figure.Panel{p}, Caption: sampleSize(len(r.Values), measure.LocalOptima, measure.Move)}, nil
	})
}

// Neutrality plots the share of each sampled order's neighbours that are neutral against its value.
func Neutrality(measure landscape.Neutrality) Figure {
	return plot("Neutrality", xAxis+yAxis, func(settings) (*figure.Figure, error) {
		r, err := measure.Result()
		if err != nil {
			return nil, err
		}
		mean := series(1, "mean")
		mean.Size = 0
		if values := slices.DeleteFunc(slices.Clone(r.Values), func(v float64) bool { return !figure.Finite(v) }); len(values) > 0 {
			mean.Pair(slices.Min(values), r.Ratio, slices.Max(values), r.Ratio)
		}
		p := figure.Panel{X: figure.Axis{Label: valueLabel(r.Problem)}, Y: figure.Axis{Label: fmt.Sprintf("Share of neutral %v moves", measure.Move), Zero: true}}
		p.Marks = []figure.Mark{cloud(r.Values, r.Ratios), mean}
		return &figure.Figure{
			Title: r.String(), Panels: []figure.Panel{p}, Legend: []figure.Key{keyOf(mean)}, Caption: sampleSize(len(r.Values), measure.LocalOptima, measure.Move),
		}, nil
	})
}

// RandomWalk plots the start of a walk, and its autocorrelation beside the
// exponential decay that the correlation length stands for.
func RandomWalk(measure landscape.RandomWalk) Figure {
	return plot("RandomWalk", "", func(settings) (*figure.Figure, error) {
		r, err := measure.Result()
		if err != nil {
			return nil, err
		}
		walk, measured, decay := series(0, ""), series(1, "measured"), rule("exp(−moves / length)")
		walk.Width, measured.Size = 0.7, 0
		for i, v := range r.Values[:min(len(r.Values), 500)] {
			walk.Add(float64(i), v)
		}
		for lag, rho := range r.Autocorrelation {
			measured.Add(float64(lag), rho)
			decay.Add(float64(lag), math.Exp(-float64(lag)/r.Length))
		}
		moves := capital(measure.Move.String()) + " moves"
		return &figure.Figure{Title: r.String(), Wide: true, Legend: []figure.Key{keyOf(measured), keyOf(decay)}, Panels: []figure.Panel{
			{X: figure.Axis{Label: moves, Whole: true}, Y: figure.Axis{Label: valueLabel(r.Problem)}, Marks: []figure.Mark{walk}},
			{X: figure.Axis{Label: moves + " apart", Whole: true}, Y: figure.Axis{Label: "Autocorrelation", Zero: true}, Marks: []figure.Mark{measured, decay}},
		}}, nil
	})
}

// Relinking plots the values along the paths between two orders, and picks out
// the path with the best median.
func Relinking(measure landscape.Relinking) Figure {
	return plot("Relinking", xAxis+yAxis, func(settings) (*figure.Figure, error) {
		r, err := measure.Result()
		if err != nil {
			return nil, err
		}
		p := figure.Panel{X: figure.Axis{Label: capital(measure.Move.String()) + " moves", Whole: true}, Y: figure.Axis{Label: valueLabel(r.Problem)}}
		along := func(line figure.Mark, values []float64) figure.Mark {
			for k, v := range values {
				line.Add(float64(k), v)
			}
			return line
		}
		best := r.Values[0]
		for i, values := range r.Values {
			if a, b := stats.Median(values), stats.Median(best); r.Problem.Maximized && a > b || !r.Problem.Maximized && a < b {
				best = values
			}
			if line := along(series(0, ""), values); i == 0 || (i+1)*len(values) <= 10_000 {
				line.Color, line.Width = figure.Fade(line.Color, 0.35), 0.6
				p.Marks = append(p.Marks, line)
			}
		}
		line := along(series(1, "path with the best median"), best)
		ends := figure.Mark{Kind: figure.Points, Key: "the two orders", Style: figure.Style{Color: figure.Ink, Size: 2.4}}
		ends.Pair(0, best[0], float64(len(best)-1), best[len(best)-1])
		line.Size = 0
		p.Marks = append(p.Marks, line, ends)
		return &figure.Figure{
			Title: r.Problem.Name + ": between two orders", Panels: []figure.Panel{p}, Legend: []figure.Key{keyOf(ends), keyOf(line)},
			Caption: fmt.Sprintf("%d random paths.", len(r.Values)),
		}, nil
	})
}
