package portable

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestAgainstPackageMath(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	near := func(got, want float64) bool { return got == want || math.Abs(got-want) <= 1e-15*math.Abs(want) }
	for range 100000 {
		x := (r.Float64() - 0.5) * []float64{1e-3, 2, 1400}[r.IntN(3)]
		if y := math.Exp(x); !near(Exp(x), y) || !near(Log(y), math.Log(y)) {
			t.Fatalf("Exp(%v) = %v, want %v; Log of that = %v, want %v", x, Exp(x), y, Log(y), math.Log(y))
		}
	}
	if Exp(0) != 1 || Log(1) != 0 || Exp(math.Inf(-1)) != 0 || !math.IsInf(Exp(1000), 1) || !math.IsInf(Log(0), -1) || !math.IsNaN(Log(-1)) {
		t.Error("a special case is wrong")
	}
}
