package mallows

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/permlab/permlab/gomea/baseline/internal/fit"
	"github.com/permlab/permlab/gomea/baseline/internal/pool"
	"github.com/permlab/permlab/internal/rng"
)

func modelOf(consensus []uint16, thetas []float64) *model {
	m := newModel(len(consensus), 30)
	copy(m.consensus, consensus)
	for j, theta := range thetas {
		m.stages[j] = newStage(math.Exp(-theta), len(consensus)-j)
	}
	return m
}

func never() bool { return false }

func TestSamplesAreMallows(t *testing.T) {
	consensus, order, src := []uint16{3, 0, 4, 1, 2}, make([]uint16, 5), new(rng.Source(1))
	for _, thetas := range [][]float64{{0, 0, 0, 0}, {0.3, 0.3, 0.3, 0.3}, {1.1, 0, 1e-4, 2}} {
		weights := map[string]float64{}
		for _, order := range fit.Orders(5) {
			exponent := 0.0
			for j, theta := range thetas {
				for _, later := range consensus[j+1:] {
					if slices.Index(order, later) < slices.Index(order, consensus[j]) {
						exponent -= theta
					}
				}
			}
			weights[fmt.Sprint(order)] = math.Exp(exponent)
		}
		m := modelOf(consensus, thetas)
		fit.Check(t, weights, 60000, func() any { m.sample(order, src); return order })
	}
}

func TestLearningRecoversTheModel(t *testing.T) {
	const size = 40000
	consensus, thetas := []uint16{5, 2, 7, 0, 3, 6, 1, 4}, []float64{3, 2, 1.5, 1, 0.8, 1.2, 0.5}
	truth, p, src := modelOf(consensus, thetas), pool.New[uint16](size, 8), new(rng.Source(1))
	for i := range size {
		truth.sample(p.Row(i), src)
	}
	for _, limit := range []float64{30, 1.4} {
		m := newModel(8, limit)
		if m.learn(p, never); !slices.Equal(m.consensus, consensus) {
			t.Fatalf("the consensus is %v", m.consensus)
		}
		for j, theta := range thetas {
			if got := -1 / m.stages[j].scale; math.Abs(got-min(theta, limit)) > 0.05 {
				t.Errorf("θ(%d) = %v with the cap %v is learned as %v", j, theta, limit, got)
			}
		}
	}
}

func TestSolveInvertsTheMean(t *testing.T) {
	for _, values := range []int{2, 3, 50, 500, 20000} {
		for _, theta := range []float64{0, 1e-3, 0.05, 1, 3.7, 9} {
			var mass, moment float64
			for r := range values {
				mass += math.Exp(-theta * float64(r))
				moment += float64(r) * math.Exp(-theta*float64(r))
			}
			if got := -math.Log(solve(moment/mass, values, 1e-9)); math.Abs(got-theta) > 2e-5 {
				t.Errorf("%d values: θ = %v comes back as %v", values, theta, got)
			}
		}
		if solve(0, values, 0.01) != 0.01 || solve(float64(values-1), values, 0.01) != 1 {
			t.Errorf("%d values: the extreme means do not give the extreme θ", values)
		}
	}
}

// A cap on θ below the threshold of flatness must not make the model sharper.
func TestTinyCapIsUniform(t *testing.T) {
	if q := solve(0, 5, math.Exp(-1e-9)); q != 1 {
		t.Errorf("q = %v", q)
	}
}

func TestQuickLog(t *testing.T) {
	src := new(rng.Source(1))
	for range 10000 {
		if x := math.Exp(-40 * src.Float64() * src.Float64()); math.Abs(quickLog(x)-math.Log(x)) > 1e-11 {
			t.Fatalf("ln %v is %v, not %v", x, math.Log(x), quickLog(x))
		}
	}
}

func TestShakeStaysNear(t *testing.T) {
	weights, src := map[string]float64{}, new(rng.Source(1))
	identity := []int{0, 1, 2, 3, 4, 5, 6, 7}
	for from := range 8 {
		lo, hi := max(0, from-5), min(7, from+5)
		for to := lo; to <= hi; to++ {
			if to != from {
				weights[fmt.Sprint(slices.Insert(slices.Delete(slices.Clone(identity), from, from+1), to, from))] += 1 / float64(hi-lo)
			}
		}
	}
	fit.Check(t, weights, 10000, func() any { order := slices.Clone(identity); shake(order, 1, src); return order })
}

func TestMaxTheta(t *testing.T) {
	for size, want := range map[[2]int]float64{
		{20, 5}: 1.5, {50, 10}: 2.8, {100, 20}: 4.7, {200, 10}: 5.3, {500, 20}: 4.4, {1, 1}: 1.5, {60, 4}: 3.7, {20000, 60}: 4.4,
	} {
		if got := MaxTheta(size[0], size[1]); got != want {
			t.Errorf("%v: got %v, want %v", size, got, want)
		}
	}
}
