package tsp

import (
	"math"
	"strings"
	"testing"

	"github.com/permlab/permlab/problems/internal/problemtest"
)

func TestMissingRoads(t *testing.T) {
	// The only tour on these roads is 0 1 2 3. Any other saves two long roads, but takes two missing ones.
	inf, nan := math.Inf(1), math.NaN()
	p := problemtest.Must(New([][]float64{{nan, 900, inf, -5}, {900, inf, 0.5, inf}, {inf, 0.5, 7, 900}, {-5, inf, 900, 0}}))
	violation, _ := p.Violation([]int{0, 1, 2, 3})
	if got := p.Evaluate([]int{0, 1, 2, 3}); got != 1795.5 || violation != 0 {
		t.Errorf("got %v, %v", got, violation)
	}
	for _, order := range [][]int{{0, 2, 1, 3}, {0, 2, 3, 1}} {
		if violation, why := p.Violation(order); violation != 2 || !strings.Contains(why, "takes 2 of the missing roads, first from 0 to 2") {
			t.Errorf("%v has the violation %v: %s", order, violation, why)
		}
		if got := p.Evaluate(order); got <= 1795.5 {
			t.Errorf("%v has the value %v", order, got)
		}
	}
	if notes := strings.Join(p.Notes(), "\n"); !strings.Contains(notes, "4 of the 12 roads") || !strings.Contains(notes, "2 of the distances are negative") {
		t.Errorf("the notes are %s", notes)
	}
	_, err := New([][]float64{{0, nan}, {1, 0}})
	problemtest.Fails(t, err, "row 0, column 1 holds NaN")
}

func TestFullPrecisionIsRounded(t *testing.T) {
	p := problemtest.Must(New([][]float64{{0, math.Pi * 1000, 1.0 / 3}, {math.Sqrt2, 0, math.E}, {1e-17, 2, 0}}))
	if got, want := p.Evaluate([]int{0, 1, 2}), math.Pi*1000+math.E; math.Abs(got-want) > 2e-11 || !strings.Contains(p.Notes()[0], "rounded to 11 decimals") {
		t.Errorf("got %v, want %v, with the notes %q", got, want, p.Notes())
	}
}
