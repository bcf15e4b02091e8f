package figure

import (
	"math"
	"strings"
	"testing"

	"github.com/permlab/permlab/internal/rng"
)

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		axis   Axis
		values []float64
		want   string
	}{
		{Axis{}, []float64{0.1, 0.35}, "0.10 0.15 0.20 0.25 0.30 0.35"},
		{Axis{Zero: true}, []float64{2e7}, "0 5×10⁶ 1.0×10⁷ 1.5×10⁷ 2.0×10⁷"},
		{Axis{Whole: true}, []float64{0, 2}, "0 1 2"},
		{Axis{Log: true}, []float64{1, 1e5}, "10⁰ 10¹ 10² 10³ 10⁴ 10⁵"},
		{Axis{Log: true}, []float64{0.4, 25}, "0.5 1 2 5 10 20"},
		{Axis{Log: true}, []float64{-1, 0, 0.1, 10}, "−1 −0.1 0 0.1 1 10"},
		{Axis{Log: true}, []float64{0, 0}, "−1.0 −0.5 0 0.5 1.0"},
	} {
		s, err := fit(c.axis, c.values)
		if err != nil {
			t.Fatal(err)
		}
		s.mark(150, 50, false)
		var labels []string
		for _, tick := range s.ticks {
			labels = append(labels, tick.lines...)
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("%v: got %s, want %s", c.values, got, c.want)
		}
	}
}

// Whatever the numbers, both forms draw, every finite point is inside its panel,
// and the axis has labels that differ.
func TestAwkwardValues(t *testing.T) {
	awkward := []float64{0, 1, -1, 1 + 1e-15, 1e-9, 1e15, 1e15 + 1, -1e299, 1e299, 1e-300, 5e-324, 0.3, math.MaxFloat64, math.Inf(1), math.Inf(-1), math.NaN()}
	random := rng.Source(1)
	for trial := range 630 {
		m := Mark{Kind: []Kind{Line, Band, Points, Segments, Boxes}[trial%5], Style: Series(trial)}
		for range random.IntN(4) {
			m.Add(awkward[random.IntN(len(awkward))], awkward[random.IntN(len(awkward))])
		}
		m.Y2 = m.Y
		f := &Figure{Panels: []Panel{{X: Axis{Log: trial%2 == 0}, Y: Axis{Log: trial%3 == 0, Zero: trial%7 == 0}, Marks: []Mark{m}}}}
		svg, err := f.File("svg")
		if _, also := f.Frame(); err != nil || also != nil || strings.Contains(string(svg), "NaN") {
			t.Fatalf("%v, %v: %v, %v", m.X, m.Y, err, also)
		}
		p, _ := f.onScreen()
		b := p.boxes[0]
		for _, s := range b.shapes {
			for _, at := range s.points {
				if x, y := b.x.share(at[0]), b.y.share(at[1]); !(min(x, y) > -1e-9 && max(x, y) < 1+1e-9) {
					t.Fatalf("%v, %v: a point is at (%v, %v) of the panel", m.X, m.Y, x, y)
				}
			}
		}
		if ticks := b.y.ticks; len(ticks) == 0 || len(ticks) > 1 && ticks[0].lines[0] == ticks[1].lines[0] {
			t.Fatalf("%v on %+v: the ticks are %v", m.Y, b.y.Axis, ticks)
		}
	}
}

func TestWrapKeepsToItsWidthAndTheEndOfTheText(t *testing.T) {
	for _, text := range []string{strings.Repeat("word ", 40) + "end", strings.Repeat("W", 200) + "end", strings.Repeat("算", 50) + "end"} {
		for most := 1; most < 4; most++ {
			lines := wrap(text, textSize, 60, most)
			if len(lines) != most || widest(lines, textSize) > 60 || !strings.HasSuffix(lines[most-1], "end") {
				t.Errorf("in %d lines: %q", most, lines)
			}
		}
	}
}
