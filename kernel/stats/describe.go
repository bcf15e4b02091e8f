// Package stats has the statistics by which optimisers are compared: deviations
// from a reference, tests for two samples, corrections for multiple tests, ranks
// over many instances, bootstrap intervals and the cost of reaching a target.
//
// It works on plain numbers; packages tables and plots apply it to experiments.
// No function changes its arguments. Infinite values are legal wherever only
// their rank matters. A summary of an empty sample, or of one with a NaN, is
// NaN; a test of such a sample is an error. All tests are two-sided.
package stats

import (
	"math"
	"slices"
)

// Mean returns the arithmetic mean.
func Mean(x []float64) float64 {
	if len(x) > 0 && slices.Min(x) == slices.Max(x) {
		return x[0] // which a rounded sum can miss
	}
	sum := 0.0
	for _, v := range x {
		sum += v
	}
	return sum / float64(len(x))
}

// Median returns the middle value, or the mean of the middle two.
func Median(x []float64) float64 { return Quantile(x, 0.5) }

// Quantile returns the value below which a share q of the sample lies. It
// interpolates between neighbours, as NumPy and R do by default (Hyndman and
// Fan's type 7). It is NaN unless 0 ≤ q ≤ 1.
func Quantile(x []float64, q float64) float64 {
	x = slices.Sorted(slices.Values(x)) // NaN sorts first
	if len(x) == 0 || math.IsNaN(x[0]) || !(q >= 0 && q <= 1) {
		return math.NaN()
	}
	whole, part := math.Modf(float64(q * float64(len(x)-1)))
	i := int(whole)
	switch {
	case part == 0 || x[i] == x[i+1]:
		return x[i]
	case math.IsInf(x[i], 0) || math.IsInf(x[i+1], 0):
		return x[i] + x[i+1]
	}
	return x[i] + float64(part*(x[i+1]-x[i]))
}

// RPD returns the relative percentage deviation of a value from a reference:
// 100·(value - reference)/|reference|, with the sign turned for a maximised
// problem. So it is positive for a worse value and negative for a better one.
//
// Against a reference of 0, every other value deviates infinitely. Tables and
// plots then show the plain difference, and say so.
func RPD(value, reference float64, maximized bool) float64 {
	if value == reference {
		return 0
	}
	d := 100 * (value - reference) / math.Abs(reference)
	if maximized {
		return -d
	}
	return d
}

func deviations(values []float64, reference float64, maximized bool) []float64 {
	d := make([]float64, len(values))
	for i, v := range values {
		d[i] = RPD(v, reference, maximized)
	}
	return d
}

// ARPD returns the mean RPD of the values that several runs found on one instance.
func ARPD(values []float64, reference float64, maximized bool) float64 {
	return Mean(deviations(values, reference, maximized))
}

// MRPD returns the median RPD of the values that several runs found on one instance.
func MRPD(values []float64, reference float64, maximized bool) float64 {
	return Median(deviations(values, reference, maximized))
}

// AverageOfMedians returns the mean of the samples' medians. With one sample of
// deviations for each instance, it is the figure that papers give for a set of instances.
func AverageOfMedians(samples [][]float64) float64 {
	medians := make([]float64, len(samples))
	for i, x := range samples {
		medians[i] = Median(x)
	}
	return Mean(medians)
}
