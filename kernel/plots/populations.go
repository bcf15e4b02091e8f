package plots

import (
	"fmt"
	"math"
	"slices"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/internal/compare"
	"github.com/permlab/permlab/kernel/lab"
	"github.com/permlab/permlab/kernel/plots/internal/figure"
	"github.com/permlab/permlab/problems"
)

// Populations plots when each of a run's populations ran, with a row for each
// size. It shows how the interleaved populations overlap, and when one restarts.
// It takes the settings of the horizontal axis.
func Populations(run lab.Source) Figure {
	return plot("Populations", xAxis, func(s settings) (*figure.Figure, error) {
		r, shots, err := s.inside(run, need{"list of populations", "GOMEA and the genetic algorithms record one",
			func(s search.Snapshot) bool { return len(s.Populations) > 0 }})
		if err != nil {
			return nil, err
		}
		last := shots[len(shots)-1]
		var sizes []int
		for _, life := range last.Populations {
			sizes = append(sizes, life.Size)
		}
		slices.Sort(sizes)
		sizes = slices.Compact(sizes)
		slices.Reverse(sizes)
		p := figure.Panel{X: s.costAxis(), Y: figure.Axis{Label: "Population size"}, Row: max(12, 60/float64(len(sizes)))}
		p.X.Log = len(sizes) > 1
		for _, size := range sizes {
			p.Y.Categories = append(p.Y.Categories, fmt.Sprint(size))
		}
		p.Marks = []figure.Mark{solid(0, "stopped"), solid(1, "still running")}
		for _, life := range last.Populations {
			m, end, y := &p.Marks[0], life.End, float64(slices.Index(sizes, life.Size))
			if end == 0 {
				m, end = &p.Marks[1], last.Evaluations
			}
			m.Pair(float64(max(1, life.Start)), y-0.32, float64(max(1, end)), y+0.32)
			m.Tips = append(m.Tips, fmt.Sprintf("Population of %d, %s\n%s to %s evaluations", life.Size, m.Key, thousands(life.Start), thousands(end)))
		}
		f := about(r)
		f.Caption = fmt.Sprintf("The %s recorded by the last snapshot, at %s evaluations.", compare.Count(len(last.Populations), "population"), thousands(last.Evaluations))
		f.Legend, f.Panels = []figure.Key{keyOf(p.Marks[0]), keyOf(p.Marks[1])}, []figure.Panel{p}
		return f, nil
	})
}

// Diversity plots the mean Kendall-tau distance between the members of each
// population, which falls from about 0.5 to 0 as it converges. The colours stand
// for the populations' sizes, or for the algorithms if there are several runs.
//
// It takes Population, ByTime and the settings of both axes.
func Diversity(runs ...lab.Source) Figure {
	return plot("Diversity", "Population ByTime"+xAxis+yAxis, func(s settings) (*figure.Figure, error) {
		results, f, err := severalRuns(runs)
		if err != nil {
			return nil, err
		}
		p := figure.Panel{X: s.costAxis(), Y: figure.Axis{Label: "Diversity (Kendall tau)", Zero: true}}
		p.X.Log = false
		for _, r := range results {
			shots, err := s.snapshots(r, need{"population of two or more", "diversity needs one", func(s search.Snapshot) bool { return s.PopulationSize > 1 }})
			if err != nil {
				return nil, err
			}
			for _, life := range lives(shots) {
				// Populations that double in size live on a logarithmic scale.
				p.X.Log = p.X.Log || life[0].PopulationSize != shots[0].PopulationSize
				line := lineOf(f, r.Algorithm)
				if len(results) == 1 {
					if line = lineOf(f, fmt.Sprint(life[0].PopulationSize, " members")); line.Symbol == len(f.Legend) {
						f.Legend = append(f.Legend, keyOf(line))
					}
				}
				for _, shot := range life {
					if line.Add(float64(shot.Evaluations), shot.Diversity); s.byTime {
						line.X[len(line.X)-1] = shot.Seconds
					}
				}
				line.Size = 1.6
				p.Marks = append(p.Marks, dotted(line)...)
			}
		}
		f.Panels = []figure.Panel{p}
		return f, nil
	})
}

// Positions plots where the members of a population put each item, as a heat
// map of items against positions. Items are sorted by their mean position, so a
// thin diagonal means that the members agree.
//
// By default it shows a large population that is partly converged. It takes At and Population.
func Positions(run lab.Source) Figure {
	return plot("Positions", "At Population", func(s settings) (*figure.Figure, error) {
		r, shots, err := s.inside(run, need{"members", "population-based algorithms record some", func(s search.Snapshot) bool { return len(s.Members) > 0 }})
		if err != nil {
			return nil, err
		}
		shot := s.pick(shots, func(s search.Snapshot) float64 { return -math.Abs(s.Diversity - 0.15) })
		n, share := len(shot.Members[0]), 100/float64(len(shot.Members))
		if n > 2000 {
			return nil, fmt.Errorf("%d items are too many for a heat map; the limit is 2,000", n)
		}
		counts, sums := make([]int32, n*n), make([]int, n)
		for _, order := range shot.Members {
			if err := problems.CheckOrder(order, n); err != nil {
				return nil, fmt.Errorf("a member in the snapshot is not an order: %w", err)
			}
			for position, item := range order {
				counts[item*n+position]++
				sums[item] += position
			}
		}
		order := problems.Identity(n)
		slices.SortStableFunc(order, func(a, b int) int { return sums[a] - sums[b] })
		p := figure.Panel{X: figure.Axis{Label: "Position"}, Y: items(r, order), Aspect: 1}
		for position := range n {
			p.X.Categories = append(p.X.Categories, fmt.Sprint(position))
		}
		p.Heat = &figure.Heat{Rows: n, Columns: n, At: func(i, j int) float64 {
			// A cell with no member is grey, unless there are so many that neighbours get averaged.
			if counts[order[i]*n+j] == 0 && n <= 300 {
				return math.NaN()
			}
			return share * float64(counts[order[i]*n+j])
		}}
		f := about(r)
		f.Caption = fmt.Sprintf("%s. The shares are of %d members.", moment(shot), len(shot.Members))
		f.Bar, f.Panels = &figure.ColorBar{Label: "Members (%)", Max: share * float64(slices.Max(counts))}, []figure.Panel{p}
		return f, nil
	})
}
