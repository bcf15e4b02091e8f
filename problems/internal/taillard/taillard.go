// Package taillard has the random number generator of Taillard, "Benchmarks
// for basic scheduling problems", EJOR 64, 1993.
package taillard

const modulus = 1<<31 - 1

// A Generator is its own state, which lies in 1..2^31-2.
type Generator int64

// New returns the generator for any seed. Seeds from 1 to 2^31-2, which
// include the published ones, are the state itself.
func New(seed uint64) Generator {
	if seed %= modulus - 1; seed == 0 {
		return modulus - 1
	}
	return Generator(seed)
}

// Between returns an integer from low to high, both included.
func (g *Generator) Between(low, high int) int {
	*g = *g * 16807 % modulus
	return low + int(int64(*g)*int64(high-low+1)/modulus)
}
