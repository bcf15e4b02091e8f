package compare

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/internal/compare/fake"
)

// The p-values are those of SciPy 1.17's permutation_test, counting every split,
// on the absolute statistic of ttest_ind(equal_var=False).
func TestPermutedWelch(t *testing.T) {
	for _, c := range []struct {
		x, y         []float64
		p, tolerance float64
	}{
		{[]float64{1, 2, 3, 4, 7}, []float64{5, 6, 8, 9, 10}, 0.031746031746031744, 1e-15},
		{[]float64{3.5, 1.25, 9}, []float64{2, 2.5, 2.75, 3, 2, 1, 4.5, 2.25}, 0.4909090909090909, 1e-15},
		{[]float64{0, 0, 0, 0, 1}, []float64{1, 1, 0, 1, 2, 1, 1}, 0.05808080808080808, 1e-15},
		// Here the splits are drawn, and the tolerance is three standard errors.
		{[]float64{1, 5, 2, 8, 3, 3, 9, 4, 6, 2}, []float64{7, 4, 9, 12, 5, 8, 6, 15, 3, 7}, 0.0378878087856416, 0.004},
		// Neither sample varies. Of 20 splits, this and its mirror image are as extreme.
		{[]float64{0, 0, 0}, []float64{1, 1, 1}, 0.1, 1e-15},
		{[]float64{4, 4}, []float64{4, 4}, 1, 0},
	} {
		// Deviations are no whole numbers, so ties must survive rounding.
		scaled := func(x []float64) (y []float64) {
			for _, v := range x {
				y = append(y, 1000+v/7)
			}
			return y
		}
		for _, pair := range [][2][]float64{{c.x, c.y}, {c.y, c.x}, {scaled(c.x), scaled(c.y)}} {
			if got, err := PermutedWelch(pair[0], pair[1]); err != nil || math.Abs(got.P-c.p) > c.tolerance {
				t.Errorf("%v: p is %v (%v), want %v", pair, got.P, err, c.p)
			}
		}
	}
}

// The p-values are those of SciPy 1.17's binomtest.
func TestSignTest(t *testing.T) {
	for _, c := range []struct {
		wins, n int
		p       float64
	}{{0, 0, 1}, {3, 5, 1}, {4, 4, 0.125}, {7, 8, 0.0703125}, {15, 20, 0.04138946533203125}, {71, 120, 0.05477979691370199}} {
		if got := signTest(c.wins, c.n); math.Abs(got-c.p) > 1e-12 {
			t.Errorf("%d wins of %d: p is %v, want %v", c.wins, c.n, got, c.p)
		}
	}
}

func TestBalancedKeepsTheLowestSeedsAndLoneRuns(t *testing.T) {
	a := fake.Instance("a", "50")
	many := fake.Runs("many", a, 9, 8, 7, 6)
	slices.Reverse(many)
	g, err := New(slices.Concat(many, fake.Runs("few", a, 1, 2), fake.Runs("lone", a, 5)), "", false)
	if err != nil {
		t.Fatal(err)
	}
	group, dropped := Group{Instances: g.Instances}.Balanced()
	for algorithm, want := range [][]float64{{9, 8}, {1, 2}, {5}} {
		if got := group.Instances[0].Values(algorithm); !dropped || !slices.Equal(got, want) {
			t.Errorf("%s keeps %v, want %v", g.Algorithms[algorithm], got, want)
		}
	}
	if got := g.Instances[0].Values(0); len(got) != 4 {
		t.Errorf("the grid itself lost runs: %v", got)
	}
}

func TestFailuresComeWithTheFirstError(t *testing.T) {
	a := fake.Instance("a", "50")
	failed := fake.Stopped(search.Failed, fake.Runs("x", a, 1, 2))
	failed[0].Err, failed[1].Err = errors.New("no such\n\tmachine"), errors.New("a later one")
	mixed := slices.Concat(failed, fake.Runs("y", a, 3, 4))
	const want = "First error (x on a, seed 0): no such machine"

	_, noneComplete := New(failed, "", false)
	g, _ := New(mixed, "", false)
	_, notRanked := g.Rank()
	drawnSoFar, _ := New(mixed, "", true)
	for _, got := range []string{noneComplete.Error(), notRanked.Error(), g.Gaps()[0], drawnSoFar.Gaps()[0]} {
		if !strings.HasSuffix(strings.TrimSuffix(got, "."), want) {
			t.Errorf("%q does not end in %q", got, want)
		}
	}
}
