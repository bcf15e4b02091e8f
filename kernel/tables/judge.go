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
	// balanced is true if some test left out runs, to have equally many of each algorithm.
	balanced bool
}

func (s settings) judge() (*judge, error) {
	level, err := compare.Level(s.alpha)
	return &judge{settings: s, level: level}, err
}

// A duel is a test of algorithm a against b.
type duel struct {
	a, b        int
	p, adjusted float64
	// winner is a or b if the difference is significant, and else -1.
	winner int
	// onlyCounted is true for a duel that enlarges the correction, but whose outcome nobody reads.
	onlyCounted bool
}

// allPairs returns a duel for each two of the algorithms that cover the group.
func allPairs(group compare.Group, algorithms int) (duels []duel) {
	for a := range algorithms {
		for b := a + 1; b < algorithms; b++ {
			if group.Covers(a) && group.Covers(b) {
				duels = append(duels, duel{a: a, b: b})
			}
		}
	}
	return duels
}

// test returns the p-value of a duel, the least that it could have been, and whether a is ahead.
func (j *judge) test(group compare.Group, d duel) (p, least float64, ahead bool) {
	var (
		x, y   = group.Instances[0].Deviations(d.a), group.Instances[0].Deviations(d.b)
		name   string
		test   func(x, y []float64) (stats.Test, error)
		middle float64 // the statistic if neither is ahead
	)
	switch {
	case len(group.Instances) > 1:
		// Runs on different instances are not samples of one distribution, so the instance is the unit.
		summary, of := stats.Median, "medians"
		if j.welch {
			summary, of = stats.Mean, "means"
		}
		x, y = group.Each(d.a, summary), group.Each(d.b, summary)
		name, test, least = "Wilcoxon signed-rank test on the instances' "+of, stats.Wilcoxon, math.Ldexp(2, -len(x))
	case j.welch && j.asInPapers:
		name, test = "Welch's t-test", stats.Welch
	case j.welch:
		name, test, least = "permutation test of Welch's t", compare.PermutedWelch, compare.LeastPermutedP(len(x), len(y))
	default:
		name, test, least = "Mann-Whitney U test", stats.MannWhitney, 2/compare.Splits(len(x), len(y))
		middle = float64(len(x)*len(y)) / 2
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
	if len(group.Instances) > 1 && !j.asInPapers {
		balanced, dropped := group.Balanced()
		group, j.balanced = balanced, j.balanced || dropped
	}
	p, ahead, weakest := make([]float64, len(duels)), make([]bool, len(duels)), 0.0
	for i, d := range duels {
		if d.onlyCounted {
			p[i] = math.NaN()
			continue
		}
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
	}
	var (
		lostToCorrection = weakest*float64(len(duels)) >= j.level
		lostAnyway       = weakest >= j.level
	)
	if lostAnyway || lostToCorrection && !decided {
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

func (j *judge) notes() (notes []string) {
	if j.balanced {
		notes = append(notes, compare.BalanceNote)
	}
	if j.powerless == nil || j.tests == nil && !j.welch {
		return notes
	}
	why := "runs or instances"
	if j.welch {
		why = "runs, instances or finite values"
	}
	return append(notes, "There are too few "+why+" for some tests to find any difference on "+compare.List(j.powerless, 4)+".")
}
