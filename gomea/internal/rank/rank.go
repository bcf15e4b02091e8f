// Package rank folds a violation and a cost into one cost, so that every algorithm
// prefers less violation without knowing of it.
package rank

import "math"

const (
	// Worst is the cost of a feasible order whose own is at least that, infinity included.
	Worst = 0x1p500
	// Unit is the cost of a violation of 1. The costs of infeasible orders are above
	// Worst and in proportion to their violation, so that annealing can work on them.
	Unit = 0x1p700

	tieBits = 26 // the low ones of the 52, which hold the order's own cost
)

// Cost returns the cost of an order. Its violation is not negative.
func Cost(violation, cost float64) float64 {
	switch {
	case math.IsNaN(cost):
		return cost
	case violation == 0:
		return min(cost, Worst)
	}
	leading := math.Float64bits(min(max(violation, 0x1p-190), 0x1p190)*Unit) >> tieBits
	return math.Float64frombits(leading<<tieBits | tie(cost))
}

// tie maps costs to tieBits bits, in order: a sign, 6 bits of exponent and 19 of mantissa.
func tie(cost float64) uint64 {
	const least, most, zero = 0x1p-16, 0x1.fffffp47, 1 << (tieBits - 1)
	size := (math.Float64bits(min(max(math.Abs(cost), least), most)) - math.Float64bits(least)) >> (52 - 19)
	if cost < 0 {
		return zero - size
	}
	return zero + size
}
