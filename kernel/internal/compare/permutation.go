package compare

import (
	"slices"

	"github.com/permlab/permlab/internal/rng"
	"github.com/permlab/permlab/kernel/stats"
)

// mostSplits is how many ways of splitting two samples PermutedWelch looks at.
const mostSplits = 20_000

// PermutedWelch is Welch's test with a p-value that needs no normal law: the
// share of the ways to split the pooled values into two such samples that give a
// |t| at least as large. The t distribution is far off when runs end at a few
// local optima, or are skewed and differ in number.
//
// Up to mostSplits ways are all counted. Of more, that many are drawn with a fixed seed.
func PermutedWelch(x, y []float64) (stats.Test, error) {
	t, err := stats.Welch(x, y)
	if err != nil || t.Statistic == 0 {
		return t, err
	}
	if len(y) < len(x) {
		x, y = y, x
	}
	// Sorting makes the draws independent of the order of the runs.
	p := pool{values: slices.Sorted(slices.Values(slices.Concat(x, y))), size: len(x)}
	center := stats.Mean(p.values)
	for i := range p.values {
		p.values[i] -= center
		p.total = p.total.with(p.values[i])
	}
	var observed sums
	for _, v := range x {
		observed = observed.with(v - center)
	}
	const rounding = 1e-9 // equal splits must count, in whatever order they were summed
	p.threshold = p.separation(observed) * (1 - rounding)

	ways := Splits(len(x), len(y))
	if t.Exact = ways <= mostSplits; t.Exact {
		t.P = float64(p.countAll(sums{}, 0, p.size)) / ways
	} else {
		t.P = float64(1+p.countDrawn(mostSplits-1)) / mostSplits // the 1 is the observed split
	}
	return t, nil
}

// LeastPermutedP returns the lowest p-value that PermutedWelch can give for samples of these sizes.
func LeastPermutedP(n, m int) float64 {
	extremes := 1.0
	if n == m {
		extremes = 2 // a split and its mirror image have the same |t|
	}
	return max(extremes/Splits(n, m), 1.0/mostSplits)
}

// Splits returns the number of ways to split n+m values into n and m.
func Splits(n, m int) float64 {
	ways := 1.0
	for i := 1; i <= n; i++ {
		ways = ways * float64(m+i) / float64(i)
	}
	return ways
}

// sums has the sum of a sample's values, and that of their squares.
type sums struct{ values, squares float64 }

func (s sums) with(v float64) sums { return sums{s.values + v, s.squares + float64(v*v)} }

// A pool has the values of two samples, the first of which has the given size.
type pool struct {
	values []float64
	total  sums
	size   int
	// threshold is the separation from which a split counts.
	threshold float64
}

// separation returns t²/(1+t²) for the split with the given first sample. It
// rises with |t|, and stays finite when neither sample varies.
func (p *pool) separation(first sums) float64 {
	second := sums{p.total.values - first.values, p.total.squares - first.squares}
	n, m := float64(p.size), float64(len(p.values)-p.size)
	squaredError := func(s sums, n float64) float64 { return (s.squares - s.values*s.values/n) / (n * (n - 1)) }
	difference := first.values/n - second.values/m
	square := float64(difference * difference)
	return square / (square + squaredError(first, n) + squaredError(second, m))
}

// countAll counts the splits that reach the threshold, among those whose first
// sample has what is chosen and so many more of values[from:].
func (p *pool) countAll(chosen sums, from, more int) (count int) {
	if more == 0 && p.separation(chosen) >= p.threshold {
		return 1
	}
	for i := from; more > 0 && i+more <= len(p.values); i++ {
		count += p.countAll(chosen.with(p.values[i]), i+1, more-1)
	}
	return count
}

// countDrawn counts the splits that reach the threshold, among so many random ones.
func (p *pool) countDrawn(draws int) (count int) {
	random := rng.Source(1)
	for range draws {
		var first sums
		for i := range p.size {
			j := i + random.IntN(len(p.values)-i)
			p.values[i], p.values[j] = p.values[j], p.values[i]
			first = first.with(p.values[i])
		}
		if p.separation(first) >= p.threshold {
			count++
		}
	}
	return count
}
