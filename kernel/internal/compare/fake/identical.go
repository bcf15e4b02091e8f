package fake

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/permlab/permlab/kernel/lab"
)

// Trials is the size of a simulation. Raise it for finer rates, which -v prints.
var Trials = flag.Int("trials", 400, "the number of experiments in a simulation of false differences")

// A Law draws how far a run ends above the best-known value.
type Law func(*rand.Rand) float64

// These are shapes that the results of searches take.
var (
	Normal       Law = func(r *rand.Rand) float64 { return 50 + 5*r.NormFloat64() }
	Skewed       Law = func(r *rand.Rand) float64 { return math.Exp(r.NormFloat64()) }
	TwoOptima    Law = func(r *rand.Rand) float64 { return float64(r.IntN(2)) }
	MostlySolved Law = func(r *rand.Rand) float64 { return max(0, float64(r.IntN(12)-8)) }
)

// Identical is an experiment whose algorithms all draw from one law, so that
// every difference that a test finds between them is false.
type Identical struct {
	Name      string
	Law       Law
	Instances int
	// Runs has the number of runs of each algorithm in turn, and repeats.
	Runs []int
}

// OverInstances has experiments for the tests whose unit is the instance.
var OverInstances = []Identical{
	{"4 instances", Normal, 4, []int{1}},
	{"16 instances", Skewed, 16, []int{1}},
	{"30 instances, mostly solved, 3 or 9 runs", MostlySolved, 30, []int{3, 9}},
}

// Draw makes up the experiment's runs, for so many algorithms.
func (e Identical) Draw(algorithms int, random *rand.Rand) (results lab.Results) {
	for i := range e.Instances {
		instance := Instance(fmt.Sprint("i", i), "50", 1000)
		for a := range algorithms {
			values := make([]float64, e.Runs[a%len(e.Runs)])
			for seed := range values {
				values[seed] = 1000 + e.Law(random)
			}
			results = append(results, Runs(fmt.Sprint("a", a), instance, values...)...)
		}
	}
	return results
}

// Exceeds reports whether so many findings in so many trials are more than a
// level of 5% allows, by over three standard errors.
func Exceeds(findings, trials int) bool {
	const level = 0.05
	n := float64(trials)
	return float64(findings)/n > level+3*math.Sqrt(level*(1-level)/n)
}

// HoldsLevel logs a rate of false differences, and fails the test if it Exceeds the level.
func HoldsLevel(t *testing.T, what string, findings, trials int) {
	t.Helper()
	report := t.Logf
	if Exceeds(findings, trials) {
		report = t.Errorf
	}
	report("%s: a false difference in %.1f%% of %d trials", what, 100*float64(findings)/float64(trials), trials)
}
