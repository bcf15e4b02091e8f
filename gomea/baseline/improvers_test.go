package baseline_test

import (
	"math"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/permlab/permlab/gomea/internal/conform"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/catalog"
)

// BenchmarkImprovers gives each problem's own search two seconds from a random order,
// and reports how far it ends from the best-known values.
func BenchmarkImprovers(b *testing.B) {
	if os.Getenv("PERMLAB_DATA") == "" {
		b.Skip("PERMLAB_DATA must name a folder with the instances")
	}
	for _, set := range []struct{ name, objective, instances string }{
		{"flowtime", "flowtime", "ta021 ta051 ta081"},
		{"makespan", "makespan", "ta021 ta051 ta081 ta101 ta111"},
		{"qap", "", "bur26a chr22b els19 esc128 esc32b kra30b lipa30b lipa90a lipa90b nug30 rou20 scr15 scr20 sko64 ste36c tai100b tai256c tai35a tho150 tho40 wil50"},
		{"jobshop", "", "ft10 la16 la17 la18 la19 la20 orb01 orb02 orb03 orb04 orb05 orb06 orb07 orb08 orb09 orb10"},
		{"tsp", "", "kroA100 si175 pcb442 gr666 dsj1000 ftv33"},
		{"lop", "", "N-be75eec N-stabu70 N-t59b11xx N-t70x11xx N-tiw56n54 N-usa79 N-be75eec_150 N-t59d11xx_250"},
	} {
		b.Run(set.name, func(b *testing.B) {
			var gaps, hits, runs float64
			for seed := uint64(1); b.Loop(); seed++ {
				for name := range strings.FieldsSeq(set.instances) {
					p := catalog.Open(name, catalog.Objective(set.objective))
					references := problems.Describe(p).References
					if len(references) == 0 {
						b.Fatalf("%s is missing, or has no best-known value", name)
					}
					best := references[0].Value
					r := conform.Solve(b, p, improverAlone{}, search.Options{Time: 2 * time.Second, Target: &best, Seed: seed})
					if runs++; r.Stop == search.TargetReached {
						hits++
					} else {
						gaps += 100 * math.Abs(r.Value-best) / best
					}
				}
			}
			b.ReportMetric(gaps/runs, "%gap")
			b.ReportMetric(100*hits/runs, "%reached")
		})
	}
}
