package stats

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
)

// Bonferroni returns the p-values of a family of tests, each multiplied by
// their number and capped at 1. They are then compared with the plain level.
func Bonferroni(p []float64) []float64 {
	adjusted := make([]float64, len(p))
	for i, v := range p {
		adjusted[i] = min(1, v*float64(len(p)))
	}
	return adjusted
}

// Holm returns the p-values adjusted by Holm's step-down method (1979), in
// their own order. It gives Bonferroni's guarantee and rejects at least as
// much. A NaN stays NaN and counts as a test that rejects nothing.
func Holm(p []float64) []float64 {
	order := make([]int, len(p))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(-p[j], -p[i]) }) // NaN last
	adjusted, highest := make([]float64, len(p)), 0.0
	for k, i := range order {
		highest = max(highest, min(1, p[i]*float64(len(p)-k)))
		adjusted[i] = highest
	}
	return adjusted
}

// A Ranking is the outcome of Friedman's test. Its statistic is χ², corrected for ties.
type Ranking struct {
	Test
	// MeanRanks has each algorithm's mean rank; the lowest value of an instance has rank 1.
	MeanRanks []float64
	Instances int
}

// Friedman tests whether some of several algorithms rank better than others
// over a set of instances (Friedman 1937; Demšar 2006). values[i][a] is
// algorithm a's result on instance i, and lower is better. P comes from the χ²
// distribution, which is rough for fewer than about ten instances.
func Friedman(values [][]float64) (Ranking, error) {
	if len(values) < 2 {
		return Ranking{}, errors.New("stats: Friedman needs at least two instances")
	}
	if err := check("Friedman", 2, values...); err != nil {
		return Ranking{}, err
	}
	r := Ranking{Test: Test{P: 1}, MeanRanks: make([]float64, len(values[0])), Instances: len(values)}
	n, k := float64(len(values)), float64(len(values[0]))
	var ties, squares float64
	for i, row := range values {
		if len(row) != len(r.MeanRanks) {
			return Ranking{}, fmt.Errorf("stats: Friedman got %d values for instance %d, but %d for the first", len(row), i+1, len(r.MeanRanks))
		}
		ranks, t := rank(row)
		ties += t
		for a, doubled := range ranks {
			r.MeanRanks[a] += float64(doubled)
		}
	}
	for a := range r.MeanRanks {
		r.MeanRanks[a] /= 2 * n
		d := r.MeanRanks[a] - (k+1)/2
		squares += float64(d * d)
	}
	if squares > 0 {
		r.Statistic = 12 * n * squares / (k * (k + 1)) / (1 - ties/(n*k*(k*k-1)))
		r.P = mathext.GammaIncRegComp((k-1)/2, r.Statistic/2)
	}
	return r, nil
}

// Nemenyi returns the p-value of the difference between the mean ranks of
// algorithms a and b. It already allows for comparing every pair.
func (r Ranking) Nemenyi(a, b int) float64 { return r.tail(math.Abs(r.MeanRanks[a] - r.MeanRanks[b])) }

// CriticalDifference returns the least difference between two mean ranks that
// Nemenyi's test finds significant at level alpha. It is NaN unless 0 < alpha < 1.
func (r Ranking) CriticalDifference(alpha float64) float64 {
	if !(alpha > 0 && alpha < 1) {
		return math.NaN()
	}
	lo, hi := 0.0, 20*float64(len(r.MeanRanks))
	for range 55 {
		if mid := (lo + hi) / 2; r.tail(mid) > alpha {
			lo = mid
		} else {
			hi = mid
		}
	}
	return hi
}

// tail returns the probability that k standard normal values span more than q,
// the given difference of mean ranks in its standard units:
//
//	k ∫ φ(z) (Φ(z)^(k-1) - (Φ(z) - Φ(z-q))^(k-1)) dz.
//
// The integrand is smooth and dies out fast, so the trapezoid rule is accurate to rounding.
func (r Ranking) tail(difference float64) float64 {
	if difference == 0 {
		return 1
	}
	k := float64(len(r.MeanRanks))
	q := difference / math.Sqrt(k*(k+1)/(12*float64(r.Instances)))
	below := func(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }
	const step = 1.0 / 16
	sum := 0.0
	for z := -9.0; z < 40; z += step {
		sum -= math.Exp(-z*z/2) * math.Pow(below(z), k-1) * math.Expm1((k-1)*math.Log1p(-min(1, below(z-q)/below(z))))
	}
	return min(1, k*step*sum/math.Sqrt(2*math.Pi))
}
