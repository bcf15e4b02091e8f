// Package portable has the elementary functions that seeded searches use.
//
// Those in package math differ between architectures in the last bit, which is
// enough to send a search another way. These use only correctly rounded
// operations, and convert every product explicitly, which forbids fused
// multiply-add. They are accurate to a few units in the last place.
package portable

import "math"

// ln 2 in two parts; multiples of the first by an exponent are exact.
const (
	ln2High = 0x1.62e42feep-1
	ln2Low  = math.Ln2 - ln2High
)

// Log returns the natural logarithm of x.
func Log(x float64) float64 {
	if !(x > 0) || math.IsInf(x, 1) {
		return math.Log(x)
	}
	f, e := math.Frexp(x)
	if f < math.Sqrt2/2 {
		f, e = float64(2*f), e-1
	}
	// ln f = 2·(s + s³/3 + s⁵/5 + ...), with |s| < 0.172.
	s := (f - 1) / (f + 1)
	s2, sum := float64(s*s), 0.0
	for k := 23.0; k > 0; k -= 2 {
		sum = float64(sum*s2) + 1/k
	}
	return float64(float64(e)*ln2High) + (float64(2*s*sum) + float64(float64(e)*ln2Low))
}

// Exp returns e to the power x.
func Exp(x float64) float64 {
	switch {
	case math.IsNaN(x):
		return x
	case x > 710:
		return math.Inf(1)
	case x < -746:
		return 0
	}
	k := math.Round(x / math.Ln2)
	r := x - float64(k*ln2High) - float64(k*ln2Low)
	sum := 1.0
	for i := 14.0; i > 0; i-- {
		sum = 1 + float64(sum*r)/i
	}
	return math.Ldexp(sum, int(k))
}
