package baseline_test

import (
	"fmt"
	"testing"

	"github.com/permlab/permlab/gomea/baseline"
	"github.com/permlab/permlab/gomea/internal/conform"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/cpu"
	"github.com/permlab/permlab/problems/flowshop"
)

var rivals = []search.Algorithm{
	baseline.Random{}, baseline.GA{}, baseline.GA{Crossover: baseline.OX}, baseline.GA{Crossover: baseline.PMX},
	baseline.GA{Crossover: baseline.CX}, baseline.GA{Crossover: baseline.ER}, baseline.RKEDA{},
	baseline.GMEDA{}, baseline.HGMEDA{}, baseline.EHBSA{}, baseline.NHBSA{}, baseline.DEP{NoSeed: true}, baseline.ADEPR{},
}

func TestRivalsConform(t *testing.T) {
	for _, a := range rivals {
		t.Run(search.Name(a), func(t *testing.T) { conform.Run(t, a, conform.Config{UsesAbilities: true}) })
	}
}

// BenchmarkRivals times whole runs on each CPU path.
func BenchmarkRivals(b *testing.B) {
	for _, a := range rivals {
		for _, k := range []int{31, 51, 81, 111} {
			for _, path := range cpu.Paths() {
				b.Run(fmt.Sprintf("%s/ta%03d/%v", search.Name(a), k, path), func(b *testing.B) {
					defer cpu.Use(path)()
					p, o := conform.Taillard(b, k, flowshop.FlowTime), search.Options{Evaluations: 2207121, Seed: 1, NoSnapshots: true}
					b.ReportAllocs()
					for b.Loop() {
						conform.Solve(b, p, a, o)
					}
					b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(o.Evaluations), "ns/evaluation")
				})
			}
		}
	}
}
