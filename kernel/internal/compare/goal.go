package compare

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/permlab/permlab/kernel/stats"
)

// A Goal is what counts as success: coming within a deviation of the reference,
// or reaching the target that the runs were given.
type Goal struct {
	Own    bool
	Within float64
}

// Goals returns a goal for each of the deviations. With none, the goal is the
// runs' own target if each instance has one, and else those of the fallback.
func (g *Grid) Goals(within []float64, fallback ...float64) ([]Goal, error) {
	if within == nil {
		if !slices.ContainsFunc(g.Instances, func(in *Instance) bool { return in.target() == nil }) {
			return []Goal{{Own: true}}, nil
		}
		within = fallback
	}
	goals := make([]Goal, len(within))
	for i, d := range within {
		if math.IsNaN(d) {
			return nil, errors.New("the deviation of a target is NaN")
		}
		goals[i].Within = d
	}
	return goals, nil
}

// target returns the target that all the instance's runs with one share, or nil.
func (in *Instance) target() (shared *float64) {
	for _, c := range in.Cells {
		for _, r := range c.Runs {
			if t := r.Options.Target; t != nil && shared != nil && *t != *shared {
				return nil
			} else if t != nil {
				shared = t
			}
		}
	}
	return shared
}

// Describe names the goals, as in "within 1% of the best known value".
func (g *Grid) Describe(goals []Goal) string {
	if goals[0].Own {
		return "the runs' own target value"
	}
	if len(goals) == 1 && goals[0].Within == 0 {
		return "the " + Against(g.Instances) + " value"
	}
	var each []string
	for _, goal := range goals {
		each = append(each, Exact(goal.Within))
	}
	unit := "%"
	if Unit(g.Instances) != unit {
		unit = ""
	} else if slices.ContainsFunc(g.Instances, (*Instance).Absolute) {
		unit = "% (absolute where the reference is 0)"
	}
	return fmt.Sprintf("within %s%s of the %s value", List(each, 12), unit, Against(g.Instances))
}

// Attempts returns what each of an algorithm's runs on the group spent on the
// goal, in evaluations or seconds. An imported run has no trace, so it is
// charged all that it used.
func (g Group) Attempts(algorithm int, goal Goal, seconds bool) ([]stats.Attempt, error) {
	var attempts []stats.Attempt
	for _, in := range g.Instances {
		// The slack lets a value that is exactly so many percent off count, despite rounding.
		reaches := func(v float64) bool { return in.Deviation(v) <= goal.Within+1e-11 }
		if goal.Own {
			t := *in.target()
			reaches = func(v float64) bool { return v == t || in.Better(v, t) }
		}
		// A run that found no feasible order has tried and failed.
		for _, r := range slices.Concat(in.Cells[algorithm].Runs, in.Cells[algorithm].Infeasible) {
			reaches := func(v float64) bool { return r.Violation == 0 && reaches(v) }
			evaluations, time := r.Evaluations, r.Seconds
			for _, p := range r.Trace {
				if reaches(p.Value) {
					evaluations, time = p.Evaluations, p.Seconds
					break
				}
			}
			a := stats.Attempt{Cost: float64(evaluations), Reached: reaches(r.Value)}
			if seconds {
				a.Cost = time
			}
			if math.IsNaN(a.Cost) || !seconds && evaluations == 0 {
				return nil, fmt.Errorf("the results of %s on %s do not say what they cost", r.Algorithm, in.Name)
			}
			attempts = append(attempts, a)
		}
	}
	return attempts, nil
}
