// Package rng has the generator of the inner loops: one word of state, cheap to
// seed for every member of a population, and small enough to inline.
package rng

import (
	"math/bits"

	"github.com/permlab/permlab/internal/portable"
)

// A Source is Wang Yi's wyrand generator. Any value is a valid state, and
// *Source is a math/rand/v2 Source.
type Source uint64

// Uint64 returns 64 random bits.
func (s *Source) Uint64() uint64 {
	*s += 0xa0761d6478bd642f
	hi, lo := bits.Mul64(uint64(*s), uint64(*s)^0xe7037ed1a0b428db)
	return hi ^ lo
}

// IntN returns a number in 0..n-1, with a bias below n/2⁶⁴.
func (s *Source) IntN(n int) int {
	hi, _ := bits.Mul64(s.Uint64(), uint64(n))
	return int(hi)
}

// Float64 returns a number in [0, 1).
func (s *Source) Float64() float64 { return float64(float64(s.Uint64()>>11) * 0x1p-53) }

// Shuffle puts x in a uniformly random order.
func Shuffle[T any](s *Source, x []T) {
	for i := len(x) - 1; i > 0; i-- {
		j := s.IntN(i + 1)
		x[i], x[j] = x[j], x[i]
	}
}

// Exponentials has the midpoints of 1024 equally likely ranges of -ln u.
var Exponentials = func() (table [1024]float64) {
	for i := range table {
		table[i] = -portable.Log((float64(i) + 0.5) / float64(len(table)))
	}
	return table
}()

// Exponential draws a number from the exponential distribution of mean 1, coarsely.
func (s *Source) Exponential() float64 { return Exponentials[s.Uint64()%uint64(len(Exponentials))] }
