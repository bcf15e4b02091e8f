package gomea_test

import (
	"fmt"
	"testing"

	"github.com/permlab/permlab/gomea"
	"github.com/permlab/permlab/gomea/internal/conform"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/cpu"
	"github.com/permlab/permlab/internal/shareddata"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/catalog"
	"github.com/permlab/permlab/problems/flowshop"
)

func benchmarkRuns(b *testing.B, p problems.Problem, a search.Algorithm, o search.Options) {
	o.Seed, o.NoSnapshots = 1, true
	b.ReportAllocs()
	for b.Loop() {
		conform.Solve(b, p, a, o)
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(o.Evaluations), "ns/evaluation")
}

// BenchmarkRun times whole runs. It is the one to profile.
func BenchmarkRun(b *testing.B) {
	for _, a := range []search.Algorithm{gomea.PGOMEA{}, gomea.QGOMEA{}} {
		for name, objective := range map[string]flowshop.Objective{"flowtime": flowshop.FlowTime, "makespan": flowshop.Makespan} {
			for _, path := range cpu.Paths() {
				for _, k := range []int{31, 51, 81, 111} {
					b.Run(fmt.Sprintf("%s/%s/%v/ta%03d", search.Name(a), name, path, k), func(b *testing.B) {
						defer cpu.Use(path)()
						benchmarkRuns(b, conform.Taillard(b, k, objective), a, search.Options{Evaluations: 2207121})
					})
				}
			}
		}
	}
}

// BenchmarkOverhead times the solver alone, on an objective that costs next to nothing.
func BenchmarkOverhead(b *testing.B) {
	p := problems.Func("ends", 100, func(order []int) float64 { return float64(order[0]*order[33] + order[66]*order[99]) })
	for _, a := range []search.Algorithm{gomea.PGOMEA{}, gomea.QGOMEA{}} {
		b.Run(search.Name(a), func(b *testing.B) { benchmarkRuns(b, p, a, search.Options{Evaluations: 2207121}) })
	}
}

func BenchmarkWorkers(b *testing.B) {
	for _, k := range []int{81, 111} {
		for workers := 1; workers <= 2; workers++ {
			b.Run(fmt.Sprintf("ta%03d/%d", k, workers), func(b *testing.B) {
				benchmarkRuns(b, conform.Taillard(b, k, flowshop.FlowTime), gomea.PGOMEA{}, search.Options{Evaluations: 2207121, Workers: workers})
			})
		}
	}
}

// BenchmarkProblems times qGOMEA on the problems that have a cursor and no batch kernel.
func BenchmarkProblems(b *testing.B) {
	b.Setenv("PERMLAB_DATA", shareddata.Dir(b))
	for _, name := range []string{"sko64", "tho150", "Dataslack_100orders_Tao5R5_1", "pcb442", "N-be75eec_150"} {
		b.Run(name, func(b *testing.B) {
			benchmarkRuns(b, catalog.Open(name), gomea.QGOMEA{}, search.Options{Evaluations: 2207121})
		})
	}
}

// BenchmarkLarge times short runs on flow shops beyond the fastest path.
func BenchmarkLarge(b *testing.B) {
	for _, a := range []search.Algorithm{gomea.PGOMEA{}, gomea.QGOMEA{}} {
		for _, jobs := range []int{1000, 2000, 5000} {
			b.Run(fmt.Sprint(search.Name(a), "/", jobs), func(b *testing.B) {
				benchmarkRuns(b, wideShop(b, jobs, 20), a, search.Options{Evaluations: 400000})
			})
		}
	}
}
