package lop

import (
	"testing"

	"github.com/permlab/permlab/internal/rng"
	"github.com/permlab/permlab/problems/internal/problemtest"
)

func TestDefinition(t *testing.T) {
	random := rng.Source(1)
	for _, n := range []int{1, 2, 3, 8, 41} {
		hundredths := problemtest.Matrix(&random, n, n, -1e9, 1e11)
		m := make([][]float64, n)
		for i, row := range hundredths {
			for _, v := range row {
				m[i] = append(m[i], float64(v)/100)
			}
		}
		problemtest.Check(t, problemtest.Must(New(m)), func(p []int) float64 {
			var sum int64
			for i := range p {
				for _, later := range p[i+1:] {
					sum += hundredths[p[i]][later]
				}
			}
			return float64(sum) / 100
		})
	}
}

func TestOverflowIsRefused(t *testing.T) {
	_, err := New([][]int64{{0, 1 << 52, 1 << 52}, {0, 0, 1}, {0, 0, 0}})
	problemtest.Fails(t, err, "too large")
}

func FuzzRead(f *testing.F) {
	problemtest.Fuzz(f, Read, "2\n1 2\n3 4\n", "2 1", "Votes\n;a;b;Total\nb;1,5;;1\na;-;2;2\n", "a\nb\n")
}

func BenchmarkCursor(b *testing.B) { problemtest.Benchmark(b, problemtest.Must(Generate(150, 1))) }
