package stats

import (
	"encoding/json"
	"math"
	"math/bits"
	"os"
	"slices"
	"testing"

	"github.com/permlab/permlab/internal/rng"
)

var inf, nan = math.Inf(1), math.NaN()

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if got != want && !(math.Abs(got-want) <= tolerance*math.Abs(want)+1e-13) && !(math.IsNaN(got) && math.IsNaN(want)) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// or returns SciPy's answer, or ours for the constant samples to which it gives none.
func or(answer *float64, ours float64) float64 {
	if answer == nil {
		return ours
	}
	return *answer
}

func TestAgainstSciPy(t *testing.T) {
	var cases struct {
		Samples []struct {
			X, Y, Quantiles []float64
			U               float64
			PU, T, PT       *float64
		}
		Pairs []struct {
			X, Y []float64
			W, P float64
		}
		Rankings []struct {
			Values, Nemenyi [][]float64
			Chi2, P         *float64
			CD              float64
		}
		Intervals []struct{ X, Ends []float64 }
	}
	if err := json.Unmarshal(must(os.ReadFile("testdata/scipy.json")), &cases); err != nil || min(len(cases.Samples), len(cases.Pairs), len(cases.Rankings), len(cases.Intervals)) == 0 {
		t.Fatal("the table of cases is incomplete: ", err)
	}
	for _, c := range cases.Samples {
		u, welch := must(MannWhitney(c.X, c.Y)), must(Welch(c.X, c.Y))
		near(t, "U", u.Statistic, c.U, 0)
		near(t, "p of U", u.P, or(c.PU, 1), 1e-9)
		near(t, "A", VarghaDelaney(c.X, c.Y), c.U/float64(len(c.X)*len(c.Y)), 1e-12)
		near(t, "t", welch.Statistic, or(c.T, map[bool]float64{true: inf}[c.X[0] > c.Y[0]]), 1e-9)
		near(t, "p of t", welch.P, or(c.PT, 1), 1e-9)
		for i, q := range []float64{0, 0.1, 0.25, 0.5, 0.9, 1} {
			near(t, "quantile", Quantile(c.X, q), c.Quantiles[i], 1e-12)
		}
	}
	for _, c := range cases.Pairs {
		w := must(Wilcoxon(c.X, c.Y))
		near(t, "W", math.Abs(w.Statistic), c.W, 0)
		near(t, "p of W", w.P, c.P, 1e-9)
	}
	for _, c := range cases.Rankings {
		r := must(Friedman(c.Values))
		near(t, "χ²", r.Statistic, or(c.Chi2, 0), 1e-9)
		near(t, "p of χ²", r.P, or(c.P, 1), 1e-9)
		near(t, "critical difference", r.CriticalDifference(0.05), c.CD, 1e-8)
		for a, row := range c.Nemenyi {
			for b, p := range row {
				near(t, "p of Nemenyi", r.Nemenyi(a, b), p, 1e-7)
			}
		}
	}
	for _, c := range cases.Intervals {
		low, high, err := Bootstrap(c.X, Mean, 0.95, 1)
		// Both intervals are random. 3% of the width is about four standard errors.
		if slack := 0.03 * (c.Ends[1] - c.Ends[0]); err != nil || math.Abs(low-c.Ends[0]) > slack || math.Abs(high-c.Ends[1]) > slack {
			t.Errorf("bootstrap: got %v to %v (%v), want %v", low, high, err, c.Ends)
		}
	}
}

// The exact tests are checked against every split or choice of signs, with ties and infinities.
func TestExactTestsAgainstBruteForce(t *testing.T) {
	random := rng.Source(1)
	tails := func(all []float64, observed float64) float64 {
		var below, above float64
		for _, v := range all {
			if v <= observed {
				below++
			}
			if v >= observed {
				above++
			}
		}
		return min(1, 2*min(below, above)/float64(len(all)))
	}
	for range 200 {
		values := make([]float64, 2+random.IntN(9))
		for i := range values {
			values[i] = []float64{-2, -1, 0, 1, 2, 3, inf}[random.IntN(7)]
		}
		n := 1 + random.IntN(len(values)-1)
		us, ws := map[int]float64{}, map[int]float64{}
		var splits, signs []float64
		for set := range 1 << len(values) {
			for i, a := range values {
				for j, b := range values {
					if set>>i&1 > set>>j&1 && a >= b {
						us[set] += map[bool]float64{true: 1, false: 0.5}[a > b]
					}
					// A value's rank is half, plus one for each smaller value and half for each equal one.
					if a != 0 && b != 0 && set>>i&1 == 1 && math.Abs(a) >= math.Abs(b) {
						ws[set] += map[bool]float64{true: 1, false: 0.5}[math.Abs(a) > math.Abs(b) || i == j]
					}
				}
			}
			if signs = append(signs, ws[set]); bits.OnesCount(uint(set)) == n {
				splits = append(splits, us[set])
			}
		}
		positive := 0
		for i, v := range values {
			if v > 0 {
				positive |= 1 << i
			}
		}
		near(t, "MannWhitney", must(MannWhitney(values[:n], values[n:])).P, tails(splits, us[1<<n-1]), 1e-12)
		near(t, "Wilcoxon", must(Wilcoxon(values, make([]float64, len(values)))).P, tails(signs, ws[positive]), 1e-12)
	}
}

func TestCorrections(t *testing.T) {
	// By hand: sorted, the values are multiplied by 4, 3, 2 and 1, and may not fall.
	p := []float64{0.04, 0.01, 0.03, 0.5}
	for i, want := range []float64{0.09, 0.04, 0.09, 0.5} {
		near(t, "Holm", Holm(p)[i], want, 1e-12)
		near(t, "Bonferroni", Bonferroni(p)[i], []float64{0.16, 0.04, 0.12, 1}[i], 1e-12)
	}
	near(t, "Holm beside a NaN", Holm([]float64{nan, 0.01})[1], 0.02, 1e-12)
}

func TestSummaries(t *testing.T) {
	attempts := []Attempt{{100, true}, {300, true}, {1000, false}, {200, true}}
	for what, c := range map[string][2]float64{
		"minimised":                 {RPD(103, 100, false), 3},
		"maximised":                 {RPD(97, 100, true), 3},
		"a negative reference":      {RPD(-97, -100, false), 3},
		"negative and maximised":    {RPD(-103, -100, true), 3},
		"zero of zero":              {RPD(0, 0, true), 0},
		"more than zero":            {RPD(1, 0, false), inf},
		"ARPD":                      {ARPD([]float64{101, 102, 109}, 100, false), 4},
		"MRPD":                      {MRPD([]float64{101, 102, 109}, 100, false), 2},
		"average of medians":        {AverageOfMedians([][]float64{{1, 2, 9}, {4}}), 3},
		"a median next to infinity": {Median([]float64{1, 2, inf}), 2},
		"a median towards infinity": {Median([]float64{1, inf}), inf},
		"a median with NaN":         {Median([]float64{1, nan, 2}), nan},
		"a mean of nothing":         {Mean(nil), nan},
		"success rate":              {SuccessRate(attempts), 0.75},
		"expected running time":     {ExpectedRunningTime(attempts), 1600.0 / 3},
		"no success":                {ExpectedRunningTime(attempts[2:3]), inf},
		"median cost":               {CostQuantile(attempts, 0.5), 250},
		"90th percentile":           {CostQuantile(attempts, 0.9), inf},
	} {
		near(t, what, c[0], c[1], 1e-12)
	}
}

func TestBadSamplesAreErrors(t *testing.T) {
	good := []float64{3, 1, 2}
	for _, test := range []func(x, y []float64) (Test, error){MannWhitney, Wilcoxon, Welch} {
		for _, bad := range [][]float64{nil, {1, nan, 2}} {
			if _, err := test(good, bad); err == nil {
				t.Errorf("%v was accepted", bad)
			}
		}
		if must(test(good, []float64{5, 4, 6})).Statistic > 0 || !slices.Equal(good, []float64{3, 1, 2}) {
			t.Error("the statistic has the wrong sign, or the sample was changed")
		}
	}
	_, unpaired := Wilcoxon(good, good[1:])
	_, infinite := Welch(good, []float64{1, inf})
	_, ragged := Friedman([][]float64{good, good[1:]})
	_, _, level := Bootstrap(good, Mean, 95, 0)
	if slices.Contains([]error{unpaired, infinite, ragged, level}, nil) {
		t.Error("a bad argument was accepted:", unpaired, infinite, ragged, level)
	}
}
