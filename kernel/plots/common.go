package plots

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/permlab/permlab/kernel/internal/compare"
	"github.com/permlab/permlab/kernel/plots/internal/figure"
	"github.com/permlab/permlab/problems"
)

// mostPanels is as many as a page holds.
const mostPanels = 36

func checkPanels(n int) error {
	if n > mostPanels {
		return fmt.Errorf("this would take %d panels, and a figure holds %d; plot fewer instances at a time", n, mostPanels)
	}
	return nil
}

func capital(s string) string {
	r, n := utf8.DecodeRuneInString(s)
	if n == 0 {
		return s
	}
	return string(unicode.ToUpper(r)) + s[n:]
}

func valueLabel(info problems.Info) string {
	if info.Objective == "" {
		return "Value"
	}
	return capital(info.Objective)
}

func deviationLabel(what string, instances []*compare.Instance) string {
	return fmt.Sprintf("%s from %s (%s)", what, compare.Against(instances), compare.Unit(instances))
}

func (s settings) costAxis() figure.Axis {
	if s.byTime {
		return figure.Axis{Label: "Time (s)", Log: true}
	}
	return figure.Axis{Label: "Evaluations", Log: true, Whole: true}
}

// showsValues reports whether to plot values: on request, or if there is one
// instance and nothing published to measure it against.
func (s settings) showsValues(g *compare.Grid) bool {
	return s.values || s.against == "" && len(g.Instances) == 1 && len(g.Instances[0].References) == 0
}

// subject names the instances of a grid, and their objective if they share one.
func subject(g *compare.Grid) string {
	name := g.Instances[0].Name
	if len(g.Instances) > 1 {
		name = compare.Count(len(g.Instances), "instance")
	}
	objectives := compare.Distinct(g.Instances, func(in *compare.Instance) string { return in.Objective })
	if len(objectives) == 1 && !strings.Contains(name, objectives[0]) {
		name += ", " + objectives[0]
	}
	return name
}

// comparison returns a figure without panels that has a key for each algorithm.
func comparison(g *compare.Grid, kind figure.Kind) *figure.Figure {
	f := &figure.Figure{Title: subject(g), Notes: slices.Concat(g.Gaps(), g.Unpublished(), g.Records(), g.Budgets())}
	for a, name := range g.Algorithms {
		f.Legend = append(f.Legend, figure.Key{Name: name, Kind: kind, Style: figure.Series(a)})
	}
	return f
}

// series returns an empty line in the style of the i-th series.
func series(i int, name string) figure.Mark {
	return figure.Mark{Kind: figure.Line, Key: name, Style: figure.Series(i)}
}

// band returns the translucent band that goes with one of n lines. The more
// there are, the paler it is.
func band(line figure.Mark, n int, low, high []float64) figure.Mark {
	b := line.As(figure.Band)
	b.Color, b.Step, b.X, b.Y, b.Y2 = figure.Fade(line.Color, min(0.18, 0.8/float64(n))), line.Step, line.X, low, high
	return b
}

// dotted returns a line with a symbol on each point.
func dotted(line figure.Mark) []figure.Mark {
	points := line.As(figure.Points)
	points.X, points.Y, points.Tips = line.X, line.Y, line.Tips
	line.Tips = nil
	return []figure.Mark{line, points}
}

// beaded returns a line with symbols at its end and a few places before, which
// are staggered among the n series.
func beaded(line figure.Mark, n int) []figure.Mark {
	points := line.As(figure.Points)
	last := len(line.X) - 1
	for k := 0; k < 3 && n > 1 && last > 8; k++ {
		if i := int(float64(last) * (float64(k) + (float64(line.Symbol%n)+0.5)/float64(n)) / 3.2); figure.Finite(line.Y[i]) {
			points.Add(line.X[i], line.Y[i])
		}
	}
	if last >= 0 {
		points.Add(line.X[last], line.Y[last])
	}
	return []figure.Mark{line, points}
}

// rule returns a thin grey line, for a reference value.
func rule(key string) figure.Mark {
	return figure.Mark{Kind: figure.Line, Key: key, Style: figure.Style{Color: figure.Grey, Width: 0.7, Dash: 1}}
}

func keyOf(m figure.Mark) figure.Key { return figure.Key{Name: m.Key, Kind: m.Kind, Style: m.Style} }

// thousands writes a count with its digits in groups.
func thousands(n int64) string {
	s := fmt.Sprint(n)
	for i := len(s) - 3; i > 0 && s[i-1] != '-'; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}
