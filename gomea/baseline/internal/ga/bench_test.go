package ga

import (
	"fmt"
	"testing"

	"github.com/permlab/permlab/gomea/baseline/internal/pool"
	"github.com/permlab/permlab/internal/rng"
)

// BenchmarkCrossover times a pair of children of random parents.
func BenchmarkCrossover(b *testing.B) {
	for i, cross := range []Operator[uint16]{OX(), PMX(), CX(), ER()} {
		for _, n := range []int{50, 500} {
			b.Run(fmt.Sprintf("%s/%d", []string{"OX", "PMX", "CX", "ER"}[i], n), func(b *testing.B) {
				p, src := pool.New[uint16](66, n), new(rng.Source(1))
				for k := range p.Costs {
					pool.Shuffle(p.Row(k), src)
				}
				for b.Loop() {
					cross(p.Row(64), p.Row(65), p.Row(src.IntN(32)), p.Row(32+src.IntN(32)), src)
				}
			})
		}
	}
}
