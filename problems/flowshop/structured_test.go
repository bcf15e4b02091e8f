package flowshop

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/permlab/permlab/problems"
)

func column(p *Problem, k int) (times []int64) {
	for job := range p.n {
		times = append(times, p.times[job*p.m+k])
	}
	return times
}

// spreads returns the widest range of times within a job, and on a machine.
func spreads(p *Problem) (inJob, onMachine int64) {
	for times := range slices.Chunk(p.times, p.m) {
		inJob = max(inJob, slices.Max(times)-slices.Min(times))
	}
	for k := range p.m {
		onMachine = max(onMachine, slices.Max(column(p, k))-slices.Min(column(p, k)))
	}
	return inJob, onMachine
}

// discord returns the share of pairs of jobs that the first two machines rank differently.
func discord(p *Problem) (share float64) {
	a, b := column(p, 0), column(p, 1)
	for i := range a {
		for j := range i {
			share += float64(oneIf((a[i]-a[j])*(b[i]-b[j]) < 0))
		}
	}
	return share / float64(p.n*(p.n-1)/2)
}

func TestCorrelatedInstances(t *testing.T) {
	ta001, _ := Taillard(1, Makespan)
	for _, c := range []Correlation{JobCorrelated, MachineCorrelated} {
		if p, err := GenerateCorrelated(20, 5, Structure{Correlation: c}, 873654221, Makespan); err != nil || !slices.Equal(p.times, ta001.times) {
			t.Errorf("%v correlation of 0 does not give Taillard's instance: %v", c, err)
		}
	}
	for alpha, width := range map[float64]int64{0: 40, 0.25: 30, 0.9: 4, 1: 0} {
		for c := JobCorrelated; c <= MixedCorrelated; c++ {
			p, err := GenerateCorrelated(200, 60, Structure{c, alpha, 10, 50}, 12345, Makespan)
			if err != nil {
				t.Fatal(err)
			}
			across, within := spreads(p)
			if c == JobCorrelated {
				across, within = within, across
			}
			if within != width || across < 35 || slices.Min(p.times) < 10 || slices.Max(p.times) > 50 {
				t.Errorf("%s: times vary by %d within a group and %d across", p.name, within, across)
			}
		}
	}
	machine, _ := GenerateCorrelated(200, 2, Structure{Correlation: MachineCorrelated, Alpha: 0.7}, 12345, Makespan)
	mixed, _ := GenerateCorrelated(200, 2, Structure{Correlation: MixedCorrelated, Alpha: 0.7}, 12345, Makespan)
	sameTimes := slices.Equal(slices.Sorted(slices.Values(column(machine, 1))), slices.Sorted(slices.Values(column(mixed, 1))))
	if !sameTimes || discord(machine) < 0.4 || discord(mixed) > 0.2 {
		t.Errorf("same times: %v; discord %v by machine and %v mixed", sameTimes, discord(machine), discord(mixed))
	}
}

func TestWatsonInstances(t *testing.T) {
	for c := JobCorrelated; c <= MixedCorrelated; c++ {
		for alpha, window := range map[float64]int64{0: 0, 0.5: 49, 1: 98} {
			p, err := GenerateWatson(100, 50, c, alpha, 0, 987654, Makespan)
			if err != nil {
				t.Fatal(err)
			}
			across, within := spreads(p)
			if c == JobCorrelated {
				across, within = within, across
			}
			if within != 10 || across < window*8/10 || across > window+10 || slices.Min(p.times) < 1 || slices.Max(p.times) > 99 {
				t.Errorf("%s: times vary by %d within a group and %d across", p.name, within, across)
			}
			if (discord(p) == 0) != (c == MixedCorrelated) {
				t.Errorf("%s has the discord %v", p.name, discord(p))
			}
		}
	}
	if p, _ := GenerateWatson(100, 2, MixedCorrelated, 0.5, 2, 987654, Makespan); discord(p) == 0 {
		t.Error("noise changes no rank")
	}
}

func TestBadStructuresAreNamed(t *testing.T) {
	failure := func(_ *Problem, err error) error { return err }
	for want, err := range map[string]error{
		"alpha is NaN":  failure(GenerateCorrelated(5, 5, Structure{Alpha: math.NaN()}, 1, Makespan)),
		"from 9 to 3":   failure(GenerateCorrelated(5, 5, Structure{Low: 9, High: 3}, 1, Makespan)),
		"0 jobs":        failure(GenerateCorrelated(0, 5, Structure{}, 1, Makespan)),
		"correlation 3": failure(GenerateWatson(5, 5, 3, 0.5, 0, 1, Makespan)),
		"noise is 2":    failure(GenerateWatson(5, 5, JobCorrelated, 0.5, 2, 1, Makespan)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestLowerBounds(t *testing.T) {
	// 1232 is in the header of Taillard's file, and 1135 is what Watson's program gives.
	if p, _ := Taillard(1, FlowTime); p.TaillardBound() != 1232 || p.ProportionateBound() != 1135 {
		t.Errorf("ta001 has the bounds %v and %v", p.TaillardBound(), p.ProportionateBound())
	}
	r := rand.New(rand.NewPCG(17, 18))
	for range 300 {
		p := randomShop(r, 1+r.IntN(6), 1+r.IntN(4), 0, 20, Makespan)
		if least := leastByBruteForce(p, problems.Identity(p.n), 0); max(p.TaillardBound(), p.ProportionateBound()) > least {
			t.Fatalf("%+v has the bounds %v and %v, but the optimum %v", p, p.TaillardBound(), p.ProportionateBound(), least)
		}
	}
}
