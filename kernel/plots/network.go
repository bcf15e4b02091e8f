package plots

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/permlab/permlab/kernel/landscape"
	"github.com/permlab/permlab/kernel/plots/internal/figure"
	"github.com/permlab/permlab/problems"
)

// mostOptima is as many nodes as a picture of a network can show.
const mostOptima = 200

// OptimaNetwork plots the best 200 optima of a network with the edges between
// them, and the distribution of all its degrees. An optimum's height is its
// value, similar orders lie close together, and a dot grows with its visits.
func OptimaNetwork(measure landscape.OptimaNetwork) Figure {
	return plot("OptimaNetwork", "", func(settings) (*figure.Figure, error) {
		r, err := measure.Result()
		if err != nil {
			return nil, err
		}
		shown := r.Optima[:min(len(r.Optima), mostOptima)]
		x := project(shown)
		edges := figure.Mark{Kind: figure.Segments, Style: figure.Style{Color: figure.Fade(figure.Grey, 0.4), Width: 0.35}}
		drawn := 0
		for _, e := range slices.SortedStableFunc(slices.Values(r.Edges), func(a, b landscape.Edge) int { return b.Weight - a.Weight }) {
			if e.From < len(shown) && e.To < len(shown) && drawn < 3*mostOptima {
				edges.Pair(x[e.From], shown[e.From].Value, x[e.To], shown[e.To].Value)
				drawn++
			}
		}
		nodes := []figure.Mark{series(0, "local optimum").As(figure.Points), series(1, "sink").As(figure.Points)}
		busiest := slices.MaxFunc(shown, func(a, b landscape.Optimum) int { return a.Visits - b.Visits }).Visits
		for i, o := range shown {
			m := &nodes[0]
			if o.Sink {
				m = &nodes[1]
			}
			m.Add(x[i], o.Value)
			m.Sizes = append(m.Sizes, 1+2.5*math.Sqrt(float64(o.Visits-1)/float64(busiest)))
			m.Tips = append(m.Tips, fmt.Sprintf("value %.10g\nvisits %d, degree %d", o.Value, o.Visits, o.Degree))
		}

		counts, degrees := map[int]float64{}, series(2, "").As(figure.Points)
		for _, o := range r.Optima {
			counts[o.Degree]++
		}
		left := float64(len(r.Optima))
		degrees.Symbol, degrees.Size = 0, 1.5
		for _, d := range slices.Sorted(maps.Keys(counts)) {
			if d > 0 {
				degrees.Add(float64(d), left)
			}
			left -= counts[d]
		}
		return &figure.Figure{
			Title: r.String(), Wide: true, Legend: []figure.Key{keyOf(nodes[0]), keyOf(nodes[1])},
			Caption: fmt.Sprintf("The best %d optima, and the %d most used edges between them. No edge leads from a sink to a better optimum.", len(shown), drawn),
			Panels: []figure.Panel{
				{X: figure.Axis{Label: "First principal component of the items' positions"}, Y: figure.Axis{Label: valueLabel(r.Problem)}, Marks: append([]figure.Mark{edges}, nodes...), Aspect: 0.85},
				{X: figure.Axis{Label: "Degree", Log: true, Whole: true}, Y: figure.Axis{Label: "Optima of this degree or more", Log: true, Whole: true}, Marks: []figure.Mark{degrees}, Aspect: 0.85},
			},
		}, nil
	})
}

// project returns each optimum's place along the direction in which the items'
// positions vary most, which it finds by power iteration.
func project(optima []landscape.Optimum) []float64 {
	n := len(optima[0].Order)
	rows, mean := make([][]int, len(optima)), make([]float64, n)
	for i, o := range optima {
		rows[i] = problems.Inverse(o.Order)
		for item, position := range rows[i] {
			mean[item] += float64(position) / float64(len(optima))
		}
	}
	x := make([]float64, len(optima))
	x[0] = 1
	for range 40 {
		direction, length := make([]float64, n), 0.0
		for item := range direction {
			for i, row := range rows {
				direction[item] += x[i] * (float64(row[item]) - mean[item])
			}
			length = math.Hypot(length, direction[item])
		}
		for i, row := range rows {
			x[i] = 0
			for item, d := range direction {
				x[i] += d / max(length, 1e-300) * (float64(row[item]) - mean[item])
			}
		}
	}
	return x
}
