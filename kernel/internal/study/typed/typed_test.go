package typed

import (
	"math"
	"strings"
	"testing"

	"github.com/permlab/permlab/gomea"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/shareddata"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/problemtest"
)

func open(t *testing.T, name string, asFunc bool) problems.Problem {
	if kind, file, _ := strings.Cut(name, ":"); strings.Contains(file, "/") {
		name = kind + ":" + shareddata.Path(t, "extra/"+file)
	}
	return must(Open(name, asFunc))
}

// The values are those of an independent evaluator, for ta001 in the order 0 to 19.
func TestShops(t *testing.T) {
	for name, want := range map[string]float64{"no-wait:1": 2101, "blocking:1": 1721, "setups:flowshop-sdst/ssd10_ta001.txt": 1535} {
		t.Run(name, func(t *testing.T) {
			p := open(t, name, false)
			if got, err := p.Evaluate(problems.Identity(20)), problemtest.Check(p); got != want || err != nil {
				t.Errorf("got %v, %v; want %v", got, err, want)
			}
		})
	}
}

// The values are the published best ones. Large instances need only end feasible and near them.
func TestEverySampleWithConstraintsEndsFeasible(t *testing.T) {
	for name, best := range map[string]float64{
		"sop:sop/ESC07.sop": 2125, "sop:sop/ESC12.sop": 1675, "sop:sop/br17.10.sop": 55, "sop:sop/ft53.1.sop": 7531, "sop:sop/ry48p.4.sop": 31446,
		"tsptw:tsptw/rbg010a.tw": 671, "tsptw:tsptw/n20w20.001.txt": 378, "tsptw:tsptw/n100w20.001.txt": 738,
		"tsptw:tsptw/rc_201.1.txt": 444.54, "tsptw:tsptw/rc_204.1.txt": 878.64,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for _, asFunc := range []bool{false, true} {
				p := open(t, name, asFunc)
				r := must(search.Solve(t.Context(), p, gomea.Auto{}, search.Options{Evaluations: 400_000, Seed: 1}))
				slack := 0.01
				if p.Len() > 20 {
					slack = 0.1 * best
				}
				if r.Violation != 0 || p.Evaluate(r.Best) != r.Value || r.Value < best-0.01 || math.Abs(r.Value-best) > slack {
					t.Errorf("as a function %v: %v; the best is %v", asFunc, r, best)
				}
			}
		})
	}
}
