package stats

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
)

// A Test is the outcome of a two-sided test.
type Test struct {
	// Statistic is described with each test.
	Statistic float64
	// P is the probability of a statistic this extreme if there is no difference.
	P float64
	// Exact is true if P comes from counting every case, not from an approximation.
	Exact bool
}

// exactLimit is the most observations for which a rank test counts every case.
const exactLimit = 50

func check(test string, least int, samples ...[]float64) error {
	for i, x := range samples {
		if len(x) < least {
			return fmt.Errorf("stats: %s needs at least %d values in each sample, but sample %d has %d", test, least, i+1, len(x))
		}
		if j := slices.IndexFunc(x, math.IsNaN); j >= 0 {
			return fmt.Errorf("stats: %s got NaN at index %d of sample %d", test, j, i+1)
		}
	}
	return nil
}

// rank returns twice the rank of each value, counted from 1, with tied values
// sharing their mean rank. ties is the sum of t³ - t over the groups of t equal values.
func rank(x []float64) (doubled []int, ties float64) {
	order := make([]int, len(x))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(x[i], x[j]) })
	doubled = make([]int, len(x))
	for from, to := 0, 0; from < len(x); from = to {
		for to < len(x) && x[order[to]] == x[order[from]] {
			to++
		}
		for _, i := range order[from:to] {
			doubled[i] = from + to + 1
		}
		t := float64(to - from)
		ties += float64(t*t*t) - t
	}
	return doubled, ties
}

func total(ranks []int) (sum float64) {
	for _, r := range ranks {
		sum += float64(r)
	}
	return sum
}

// twoSided returns twice the smaller tail, at the observed index, of a table of counts.
func twoSided(counts []float64, observed int) float64 {
	var below, above float64
	for _, n := range counts[:observed] {
		below += n
	}
	for _, n := range counts[observed+1:] {
		above += n
	}
	return min(1, 2*(min(below, above)+counts[observed])/(below+counts[observed]+above))
}

func normalTails(z float64) float64 { return min(1, math.Erfc(z/math.Sqrt2)) }

// MannWhitney tests whether one of two independent samples tends to be larger
// (Mann and Whitney 1947). The statistic U is the number of pairs in which x's
// value is the larger, with a tie counted as half.
//
// With up to 50 values in all, P is exact, ties included. With more it is the
// normal approximation, corrected for ties and continuity.
func MannWhitney(x, y []float64) (Test, error) {
	if err := check("MannWhitney", 1, x, y); err != nil {
		return Test{}, err
	}
	ranks, ties := rank(slices.Concat(x, y))
	n, m := float64(len(x)), float64(len(y))
	t := Test{Statistic: (total(ranks[:len(x)]) - float64(n*(n+1))) / 2, Exact: len(ranks) <= exactLimit}
	if !t.Exact {
		variance := n * m / 12 * (n + m + 1 - ties/((n+m)*(n+m-1)))
		t.P = normalTails((math.Abs(t.Statistic-n*m/2) - 0.5) / math.Sqrt(max(variance, 0)))
		return t, nil
	}
	size, observed := len(x), int(total(ranks[:len(x)]))
	if len(y) < size {
		size, observed = len(y), int(total(ranks[len(x):]))
	}
	// ways[k][s] counts the sets of k ranks, among those seen so far, whose sum is s.
	slices.Sort(ranks)
	ways := make([][]float64, size+1)
	for k := range ways {
		ways[k] = make([]float64, int(total(ranks[len(ranks)-k:]))+1)
	}
	ways[0][0] = 1
	for i, r := range ranks {
		for k := min(i+1, size); k > 0 && k+len(ranks)-i > size; k-- {
			lo, hi := k*(k-1), int(total(ranks[i-k+1:i]))
			for s, n := range ways[k-1][lo : hi+1] {
				ways[k][lo+s+r] += n
			}
		}
	}
	t.P = twoSided(ways[size], observed)
	return t, nil
}

// VarghaDelaney returns the effect size A (Vargha and Delaney 2000): the
// probability that a value of x is larger than one of y, with a tie counted as
// half. It is 0.5 if neither sample tends to be larger.
func VarghaDelaney(x, y []float64) float64 {
	if check("", 1, x, y) != nil {
		return math.NaN()
	}
	ranks, _ := rank(slices.Concat(x, y))
	n := float64(len(x))
	return (total(ranks[:len(x)]) - float64(n*(n+1))) / (2 * n * float64(len(y)))
}

// Wilcoxon is the signed-rank test for paired samples, such as two algorithms'
// medians on the same instances (Wilcoxon 1945). Equal pairs are dropped, and P
// is 1 if all are. The statistic is the sum of the ranks of the pairs in which
// x is the larger, less that of the others, so its sign gives the direction.
//
// With up to 50 unequal pairs, P is exact, ties included. With more it is the
// normal approximation, corrected for ties.
func Wilcoxon(x, y []float64) (Test, error) {
	if err := check("Wilcoxon", 1, x, y); err != nil {
		return Test{}, err
	}
	if len(x) != len(y) {
		return Test{}, fmt.Errorf("stats: Wilcoxon needs paired samples, but they have %d and %d values", len(x), len(y))
	}
	var sizes []float64
	var larger []bool
	for i := range x {
		if x[i] != y[i] {
			sizes, larger = append(sizes, math.Abs(x[i]-y[i])), append(larger, x[i] > y[i])
		}
	}
	ranks, ties := rank(sizes)
	plus := 0.0
	for i, r := range ranks {
		if larger[i] {
			plus += float64(r)
		}
	}
	t := Test{Statistic: plus - total(ranks)/2, Exact: len(ranks) <= exactLimit}
	if n := float64(len(ranks)); !t.Exact {
		t.P = normalTails(math.Abs(t.Statistic) / math.Sqrt(n*(n+1)*(2*n+1)/6-ties/12))
		return t, nil
	}
	// ways[s] counts the sets of ranks whose sum is s.
	ways := make([]float64, int(total(ranks))+1)
	ways[0] = 1
	for _, r := range ranks {
		for s := len(ways) - 1; s >= r; s-- {
			ways[s] += ways[s-r]
		}
	}
	t.P = twoSided(ways, int(plus))
	return t, nil
}

// Welch tests whether two independent samples have the same mean, without
// assuming the same variance (Welch 1947). The statistic t is positive if x's
// mean is the larger. Each sample needs two values, all finite. If neither
// sample varies, P is 1 for equal means and 0 for others.
func Welch(x, y []float64) (Test, error) {
	if err := check("Welch", 2, x, y); err != nil {
		return Test{}, err
	}
	// error2 returns the squared standard error of the mean.
	error2 := func(x []float64) (sum float64) {
		mean, n := Mean(x), float64(len(x))
		for _, v := range x {
			sum += float64((v - mean) * (v - mean))
		}
		return sum / (n * (n - 1))
	}
	a, b, difference := error2(x), error2(y), Mean(x)-Mean(y)
	switch {
	case math.IsNaN(a+b) || math.IsInf(a+b, 0):
		return Test{}, fmt.Errorf("stats: Welch needs finite values; MannWhitney takes infinite ones")
	case difference == 0:
		return Test{P: 1}, nil
	case a+b == 0:
		return Test{Statistic: difference / (a + b)}, nil
	}
	t := difference / math.Sqrt(a+b)
	a, b = a/(a+b), b/(a+b)
	freedom := 1 / (a*a/float64(len(x)-1) + b*b/float64(len(y)-1))
	return Test{Statistic: t, P: mathext.RegIncBeta(freedom/2, 0.5, freedom/(freedom+float64(t*t)))}, nil
}
