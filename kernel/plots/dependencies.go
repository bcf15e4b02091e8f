package plots

import (
	"fmt"
	"math"
	"slices"

	"github.com/permlab/permlab/gomea/linkage"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/internal/compare"
	"github.com/permlab/permlab/kernel/lab"
	"github.com/permlab/permlab/kernel/plots/internal/figure"
	"github.com/permlab/permlab/problems"
)

var needsMatrix = need{"dependency matrix", "GOMEA records one if it learns a linkage tree, for 2 to 1,000 items",
	func(s search.Snapshot) bool { return usable(s.Dependency) }}

// usable reports whether a matrix, which a user's own algorithm may have made, has two items or more and all its entries.
func usable(m *linkage.Matrix) bool { return m != nil && m.N > 1 && len(m.Lower) == m.N*(m.N-1)/2 }

// hasTree reports whether a snapshot has a tree that joins each item of its matrix once.
func hasTree(shot search.Snapshot) bool {
	n := shot.Dependency.N
	if shot.Tree == nil || len(shot.Tree.Merges) != n-1 {
		return false
	}
	var children []int
	for k, merge := range shot.Tree.Merges {
		if children = append(children, merge.Left, merge.Right); max(merge.Left, merge.Right) >= n+k {
			return false
		}
	}
	return problems.CheckOrder(children, 2*n-2) == nil
}

// Dependencies plots the dependency matrix that a run learned, as a heat map
// under its linkage tree. Items are in the order of the tree's leaves, so items
// that belong together form bright squares on the diagonal.
//
// By default it shows the snapshot with the clearest blocks among the run's
// large populations. It takes At and Population.
func Dependencies(run lab.Source) Figure {
	return plot("Dependencies", "At Population", func(s settings) (*figure.Figure, error) {
		r, shots, err := s.inside(run, needsMatrix)
		if err != nil {
			return nil, err
		}
		shot := s.pick(shots, contrast)
		f := about(r)
		f.Caption, f.Bar, f.Panels = moment(shot)+".", dependencyBar(shot), []figure.Panel{dependencyPanel(r, shot)}
		if shot.PopulationSize < 16 {
			f.Notes = append(f.Notes, "With so few members, much of the pattern is chance.")
		}
		return f, nil
	})
}

// DependencyHistory plots a run's dependency matrix and linkage tree at up to
// eight moments, on one scale of colours. The interactive form has a slider
// over up to 24.
//
// The moments follow one population: by default, the large one with the most
// snapshots. It takes Population.
func DependencyHistory(run lab.Source) Figure {
	return plot("DependencyHistory", "Population", func(s settings) (*figure.Figure, error) {
		r, shots, err := s.inside(run, needsMatrix)
		if err != nil {
			return nil, err
		}
		shots = longestLife(shots)
		f := about(r)
		f.Caption = fmt.Sprintf("A population of %d. Each matrix is in the order of its own tree.", shots[0].PopulationSize)
		f.Bar, f.Wide, f.Columns = dependencyBar(shots...), len(shots) > 1, 4
		for _, shot := range spread(shots, 8) {
			p := dependencyPanel(r, shot)
			p.Title = fmt.Sprintf("Generation %d", shot.Generation)
			p.X.Bare, p.Y.Bare, p.Above.Y.Bare, p.X.Label, p.Y.Label = true, true, true, "", ""
			p.X.Categories, p.Y.Categories = make([]string, shot.Dependency.N), make([]string, shot.Dependency.N)
			f.Panels = append(f.Panels, p)
		}
		// Large matrices get fewer frames, so that each keeps its detail.
		for _, shot := range spread(shots, max(6, min(24, 250_000/len(shots[0].Dependency.Lower)/2))) {
			p := dependencyPanel(r, shot)
			p.Title = fmt.Sprintf("Generation %d, after %s evaluations", shot.Generation, thousands(shot.Evaluations))
			f.Frames = append(f.Frames, p)
		}
		return f, nil
	})
}

// spread returns up to n of the snapshots, evenly spaced from the first to the last.
func spread(shots []search.Snapshot, n int) []search.Snapshot {
	if len(shots) <= n {
		return shots
	}
	some := make([]search.Snapshot, n)
	for i := range some {
		some[i] = shots[i*(len(shots)-1)/(n-1)]
	}
	return some
}

// moments returns the mean and the standard deviation of a matrix's entries.
func moments(m *linkage.Matrix) (mean, deviation float64) {
	n := float64(len(m.Lower))
	for _, v := range m.Lower {
		mean += float64(v) / n
	}
	for _, v := range m.Lower {
		deviation += (float64(v) - mean) * (float64(v) - mean) / n
	}
	return mean, math.Sqrt(deviation)
}

// contrast returns how much of a matrix's variation its tree accounts for: the
// standard deviation that is left if each entry is replaced by the mean of its block.
func contrast(shot search.Snapshot) float64 {
	m := shot.Dependency
	mean, deviation := moments(m)
	if !hasTree(shot) {
		return deviation
	}
	sizes, sum := slices.Repeat([]float64{1}, m.N), 0.0
	for _, merge := range shot.Tree.Merges {
		a, b := sizes[merge.Left], sizes[merge.Right]
		sizes, sum = append(sizes, a+b), sum+a*b*(merge.Dependency-mean)*(merge.Dependency-mean)
	}
	return math.Sqrt(sum / float64(len(m.Lower)))
}

func dependencyBar(shots ...search.Snapshot) *figure.ColorBar {
	bar := &figure.ColorBar{Label: "Dependency", Min: math.Inf(1), Max: math.Inf(-1)}
	for _, shot := range shots {
		bar.Min = min(bar.Min, float64(slices.Min(shot.Dependency.Lower)))
		bar.Max = max(bar.Max, float64(slices.Max(shot.Dependency.Lower)))
	}
	if !(bar.Min < bar.Max) {
		bar.Min, bar.Max = 0, 1
	}
	return bar
}

func dependencyPanel(r *lab.Result, shot search.Snapshot) figure.Panel {
	m := shot.Dependency
	order, tree := problems.Identity(m.N), figure.Mark{}
	if hasTree(shot) {
		order = shot.Tree.Leaves()
		tree = dendrogram(shot.Tree, order)
	}
	p := figure.Panel{X: items(r, order), Y: items(r, order), Aspect: 1}
	p.Heat = &figure.Heat{Rows: m.N, Columns: m.N, At: func(i, j int) float64 {
		if i == j {
			return math.NaN()
		}
		return m.At(order[i], order[j])
	}}
	p.Above = &figure.Panel{Aspect: 0.2, Y: figure.Axis{Bare: true}, Marks: []figure.Mark{tree}}
	return p
}

// dendrogram draws a tree over its leaves. A join is the higher, the weaker the dependency of its parts.
func dendrogram(t *linkage.Tree, leaves []int) figure.Mark {
	m := figure.Mark{Kind: figure.Segments, Style: figure.Style{Color: figure.Ink, Width: max(0.2, min(0.6, 40/float64(len(leaves))))}}
	strongest, weakest := t.Merges[0].Dependency, t.Merges[len(t.Merges)-1].Dependency
	for _, merge := range t.Merges {
		strongest = max(strongest, merge.Dependency)
	}
	// The leaves stand a little below the strongest join.
	floor := strongest + max(0.06*(strongest-weakest), 1e-6)
	x, y := make([]float64, len(leaves)), make([]float64, len(leaves))
	for i, item := range leaves {
		x[item] = float64(i)
	}
	for _, merge := range t.Merges {
		a, b, height := merge.Left, merge.Right, floor-merge.Dependency
		m.Pair(x[a], y[a], x[a], height)
		m.Pair(x[a], height, x[b], height)
		m.Pair(x[b], height, x[b], y[b])
		x, y = append(x, (x[a]+x[b])/2), append(y, height)
	}
	return m
}

// DependencyFactors plots the two factors of pGOMEA's dependency, δ1 for the
// order of two items and δ2 for their proximity: the mean and the standard
// deviation over all pairs, by generation (Aalvanger 2017, figure 8.1).
//
// Each run has a line, for the population that DependencyHistory follows. It
// takes Population and the settings of both axes.
func DependencyFactors(runs ...lab.Source) Figure {
	return plot("DependencyFactors", "Population"+xAxis+yAxis, func(s settings) (*figure.Figure, error) {
		results, f, err := severalRuns(runs)
		if err != nil {
			return nil, err
		}
		for _, label := range []string{"Mean of δ1 (ordering)", "Mean of δ2 (proximity)", "Standard deviation of δ1", "Standard deviation of δ2"} {
			f.Panels = append(f.Panels, figure.Panel{X: figure.Axis{Label: "Generation", Whole: true}, Y: figure.Axis{Label: label, Zero: true}, Aspect: 0.55})
		}
		var sizes []string
		for _, r := range results {
			shots, err := s.snapshots(r, need{"δ1 and δ2", "pGOMEA records them if it learns a linkage tree, for 2 to 250 items",
				func(s search.Snapshot) bool { return usable(s.Ordering) && usable(s.Proximity) }})
			if err != nil {
				return nil, err
			}
			shots = longestLife(shots)
			if size := fmt.Sprint(shots[0].PopulationSize); !slices.Contains(sizes, size) {
				sizes = append(sizes, size)
			}
			lines := slices.Repeat([]figure.Mark{lineOf(f, r.Algorithm)}, 4)
			for _, shot := range shots {
				for k, m := range []*linkage.Matrix{shot.Ordering, shot.Proximity} {
					mean, deviation := moments(m)
					lines[k].Add(float64(shot.Generation), mean)
					lines[k+2].Add(float64(shot.Generation), deviation)
				}
			}
			for k, line := range lines {
				f.Panels[k].Marks = append(f.Panels[k].Marks, beaded(line, len(f.Legend))...)
			}
		}
		f.Wide, f.Caption = true, "Over all pairs of items. Population size: "+compare.List(sizes, 6)+"."
		return f, nil
	})
}
