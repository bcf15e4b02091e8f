package tables

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/permlab/permlab/kernel/internal/compare"
	"github.com/permlab/permlab/kernel/stats"
)

// A judge tests pairs of algorithms, and remembers how for the caption.
type judge struct {
	settings
	level float64
	// tests has the names of the tests that were used.
	tests []string
	// powerless has the groups on which some test could not have found a difference.
	powerless []string
}

func (s settings) judge() (*judge, error) {
	level, err := compare.Level(s.alpha)
	return &judge{settings: s, level: level}, err
}

// A duel is a test of algorithm a against b.
type duel struct {
	a, b int
	// effect is the probability that a run of a beats one of b, averaged over the instances.
	effect      float64
	p, adjusted float64
	// winner is a or b if the difference is significant, and else -1.
	winner int
}

// test returns the p-value of a duel, the least that it could have been, and whether a is ahead.
func (j *judge) test(group compare.Group, d duel) (p, least float64, ahead bool) {
	x, y := group.Instances[0].Deviations(d.a), group.Instances[0].Deviations(d.b)
	name, test, middle := "Mann-Whitney U test", stats.MannWhitney, float64(len(x)*len(y))/2
	least = 2
	for i := range x {
		least *= float64(i+1) / float64(len(y)+i+1)
	}
	if len(group.Instances) > 1 {
		// Runs on different instances are not samples of one distribution, so the instance is the unit.
		summary, of := stats.Median, "medians"
		if j.welch {
			summary, of = stats.Mean, "means"
		}
		x, y = group.Each(d.a, summary), group.Each(d.b, summary)
		name, test, middle, least = "Wilcoxon signed-rank test on the instances' "+of, stats.Wilcoxon, 0, math.Ldexp(2, -len(x))
	} else if j.welch {
		name, test, middle, least = "Welch's t-test", stats.Welch, 0, 0
	}
	t, err := test(x, y)
	if err != nil || len(x) == 1 && len(y) == 1 {
		return math.NaN(), 1, false
	}
	if !slices.Contains(j.tests, name) {
		j.tests = append(j.tests, name)
	}
	return t.P, least, t.Statistic < middle
}

// decide fills in the outcomes of a family of duels on one group.
func (j *judge) decide(group compare.Group, duels []duel) []duel {
	p, ahead, weakest := make([]float64, len(duels)), make([]bool, len(duels)), 0.0
	for i, d := range duels {
		var least float64
		p[i], least, ahead[i] = j.test(group, d)
		weakest = max(weakest, least)
	}
	adjusted := stats.Bonferroni(p)
	if j.holm {
		adjusted = stats.Holm(p)
	}
	decided := false
	for i := range duels {
		d := &duels[i]
		if d.p, d.adjusted, d.winner = p[i], adjusted[i], -1; d.adjusted < j.level {
			if d.winner, decided = d.b, true; ahead[i] {
				d.winner = d.a
			}
		}
		for _, in := range group.Instances {
			d.effect += stats.VarghaDelaney(in.Deviations(d.b), in.Deviations(d.a)) / float64(len(group.Instances))
		}
	}
	if weakest*float64(len(duels)) >= j.level && (!decided || weakest >= j.level) {
		j.powerless = append(j.powerless, group.Label)
	}
	return duels
}

// method names the tests, the level and the correction, or is empty if nothing was tested.
func (j *judge) method() string {
	if j.tests == nil {
		return ""
	}
	correction := "Bonferroni"
	if j.holm {
		correction = "Holm"
	}
	return fmt.Sprintf("two-sided %s, p < %v, %s correction", strings.Join(j.tests, " or "), j.level, correction)
}

func (j *judge) notes() []string {
	if j.powerless == nil || j.tests == nil && !j.welch {
		return nil
	}
	why := "runs or instances"
	if j.welch {
		why = "finite values"
	}
	return []string{"There are too few " + why + " for some tests to find any difference on " + compare.List(j.powerless, 4) + "."}
}
