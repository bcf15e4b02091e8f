package oas

import (
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/permlab/permlab/internal/rng"
	"github.com/permlab/permlab/problems/internal/problemtest"
)

// TestDefinition uses quarters, which binary arithmetic also holds exactly.
func TestDefinition(t *testing.T) {
	random := rng.Source(1)
	for _, n := range []int{1, 2, 9, 60} {
		draw := func(high int) (values []float64) {
			for range n {
				values = append(values, float64(random.IntN(4*high))/4)
			}
			return values
		}
		d := Data{Release: draw(2 * n), Processing: draw(5), Due: draw(3 * n), Deadline: draw(4), Revenue: draw(20), Weight: draw(9), FirstSetup: draw(2)}
		for j := range n {
			d.Due[j] += d.Release[j]
			d.Deadline[j] += d.Due[j]
			d.Setup = append(d.Setup, draw(2))
		}
		for _, o := range []Objective{Profit, ProfitInclusive} {
			p := problemtest.Must(New(d, o))
			problemtest.Check(t, p, func(order []int) (profit float64) {
				var rejected []int
				time, setups := 0.0, d.FirstSetup
				for _, j := range order {
					end := max(time, d.Release[j]) + setups[j] + d.Processing[j]
					if end > d.Deadline[j] || end == d.Deadline[j] && o == Profit {
						rejected = append(rejected, j)
						continue
					}
					profit += d.Revenue[j] - d.Weight[j]*math.Max(0, end-d.Due[j])
					time, setups = end, d.Setup[j]
				}
				if s := problemtest.Must(p.Schedule(order)); !slices.Equal(s.Rejected, rejected) || s.Makespan() != time {
					t.Fatalf("the schedule of %v is\n%v", order, s)
				}
				return profit
			})
		}
	}
}

func TestGeneratedCursor(t *testing.T) {
	problemtest.Abilities(t, problemtest.Must(Generate(100, 0.9, 0.9, 1, Profit)))
}

// After job 0, which ends at 3, job 1 ends exactly on its deadline.
const pair = "0,0,0,0\n0,2,3,0\n0,5,6,6\n0,6,8,8\n0,10,5,0\n0,10,2,0\n0,1,1,0\n0,0,2,0\n0,4,0,0\n0,0,0,0\n"

func TestDeadlineRules(t *testing.T) {
	for o, want := range map[Objective]float64{Profit: 10, ProfitInclusive: 11} {
		p := problemtest.Must(Read(strings.NewReader(pair), o))
		order, note, err := p.ReadSolution(strings.NewReader("1"))
		if err != nil || p.Evaluate(order) != want || (note != "") != (o == ProfitInclusive) {
			t.Errorf("%v: got %v, %q, %v", o, order, note, err)
		}
	}
}

func TestTransposedSetupsAreRefused(t *testing.T) {
	_, err := Read(strings.NewReader(pair[:strings.Index(pair, "0,1,1,0")]+"0,0,0,0\n1,0,4,0\n1,2,0,0\n0,0,0,0\n"), Profit)
	problemtest.Fails(t, err, "line 7: the setup times look transposed")
}

func FuzzRead(f *testing.F) {
	problemtest.Fuzz(f, func(r io.Reader) (*Problem, error) { return Read(r, Profit) }, pair, "2")
}

func BenchmarkCursor(b *testing.B) {
	problemtest.Benchmark(b, problemtest.Must(Generate(100, 0.5, 0.5, 1, Profit)))
}
