package rank

import (
	"math"
	"testing"
)

func TestViolationComesFirst(t *testing.T) {
	last := math.Inf(-1)
	for _, violation := range []float64{0, 1e-30, 1e-9, 1, 1.0000001, 2, 99_999_998, 99_999_999, 1e40, math.Inf(1)} {
		for _, cost := range []float64{-1e13, -999_999, -999_998, -0.5, 0, 0.001, 1, 999_998, 999_999, 1e13, math.Inf(1)} {
			got := Cost(violation, cost)
			if got <= last || got > Worst != (violation > 0) || got > 1e290 {
				t.Errorf("violation %v and cost %v give %v, after %v", violation, cost, got, last)
			}
			last = got
		}
	}
}
