package compare

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/permlab/permlab/kernel/stats"
	"github.com/permlab/permlab/problems"
)

// BestFound names the reference that is the best value among the runs themselves.
const BestFound = "best found"

func (in *Instance) choose(against string) error {
	against = strings.ReplaceAll(strings.TrimSpace(against), "-", " ")
	var names []string
	for _, r := range in.References {
		if against == "" || strings.EqualFold(against, strings.ReplaceAll(r.Name, "-", " ")) {
			in.Reference = r
			return nil
		}
		names = append(names, strconv.Quote(r.Name))
	}
	if against != "" && !strings.EqualFold(against, BestFound) {
		return fmt.Errorf("%s has no reference value named %q; it has %s", in.Name, against, List(append(names, strconv.Quote(BestFound)), 9))
	}
	in.Reference = problems.Reference{Name: BestFound, Value: in.Best()}
	return nil
}

// Better reports whether value a is better than b.
func (in *Instance) Better(a, b float64) bool { return in.Maximized && a > b || !in.Maximized && a < b }

// Best returns the best finite value of the complete runs, or NaN.
func (in *Instance) Best() float64 {
	best := math.NaN()
	for _, c := range in.Cells {
		for _, r := range c.Runs {
			if !math.IsInf(r.Value, 0) && (math.IsNaN(best) || in.Better(r.Value, best)) {
				best = r.Value
			}
		}
	}
	return best
}

// Absolute reports whether the instance's deviations are plain differences,
// because no percentage of its reference, 0, exists.
func (in *Instance) Absolute() bool { return in.Reference.Value == 0 }

// Deviation returns how much worse a value is than the reference, in percent
// unless the instance is Absolute.
func (in *Instance) Deviation(value float64) float64 {
	if !in.Absolute() && !math.IsInf(value, 0) {
		return stats.RPD(value, in.Reference.Value, in.Maximized)
	}
	if in.Maximized {
		return 0 - value // not -value, which would make a negative zero
	}
	return value
}

// Values returns the final value of each of an algorithm's complete runs.
func (in *Instance) Values(algorithm int) []float64 {
	values := make([]float64, len(in.Cells[algorithm].Runs))
	for i, r := range in.Cells[algorithm].Runs {
		values[i] = r.Value
	}
	return values
}

// Deviations returns the deviation of each of an algorithm's complete runs.
func (in *Instance) Deviations(algorithm int) []float64 {
	values := in.Values(algorithm)
	for i, v := range values {
		values[i] = in.Deviation(v)
	}
	return values
}

// Against names the references of some instances, as in "best known" or "2014 best".
func Against(instances []*Instance) string {
	return strings.Join(Distinct(instances, func(in *Instance) string {
		if _, err := strconv.Atoi(in.Reference.Name); err == nil {
			return in.Reference.Name + " best"
		}
		return in.Reference.Name
	}), " or ")
}

// Unit returns the unit of the instances' deviations. Where it differs, groups are labelled.
func Unit(instances []*Instance) string {
	for _, in := range instances {
		if !in.Absolute() {
			return "%"
		}
	}
	return "absolute"
}

// Unpublished returns a sentence on the instances that have no published value,
// if others have one.
func (g *Grid) Unpublished() []string {
	names := Distinct(g.Instances, func(in *Instance) string {
		if in.Reference.Name == BestFound {
			return in.Name
		}
		return ""
	})
	if len(names) == 0 || len(names) == len(g.Instances) {
		return nil
	}
	return []string{"With no published value, measured against the best found: " + List(names, 5) + "."}
}

// Exact writes a value with all its digits, short of rounding error.
func Exact(v float64) string {
	if math.IsNaN(v) {
		return "–"
	}
	if math.IsInf(v, 0) {
		return map[bool]string{true: "∞", false: "-∞"}[v > 0]
	}
	return strconv.FormatFloat(v, 'g', 15, 64)
}
