package compare

import (
	"fmt"
	"slices"
	"strings"
)

// A Group is a set of instances whose deviations may be averaged.
type Group struct {
	Label     string
	Instances []*Instance
}

// Family names an instance's kind of problem and its objective.
func (in *Instance) Family() string {
	if in.Kind == "" || in.Objective == "" || in.Kind == in.Objective {
		return max(in.Kind, in.Objective)
	}
	return in.Kind + ", " + in.Objective
}

// Groups returns the instances one by one, or gathered by size. Instances of
// different families, or with deviations in different units, never share a
// group, and the labels then tell them apart.
func (g *Grid) Groups(bySize bool) []Group {
	var groups []Group
	index := map[string]int{}
	mixed := slices.ContainsFunc(g.Instances, func(in *Instance) bool { return in.Family() != g.Instances[0].Family() })
	relative := Unit(g.Instances) == "%"
	for _, in := range g.Instances {
		label := in.Name
		if bySize && in.Size != "" {
			if label = in.Size; mixed {
				label = strings.TrimSpace(label + " " + in.Family())
			}
		}
		if relative && in.Absolute() {
			label += " (absolute)"
		}
		if _, ok := index[label]; !ok {
			index[label] = len(groups)
			groups = append(groups, Group{Label: label})
		}
		groups[index[label]].Instances = append(groups[index[label]].Instances, in)
	}
	return groups
}

// Covers reports whether an algorithm has a complete run on every instance of
// the group. If not it has no average there, since skipping a hard instance would flatter it.
func (g Group) Covers(algorithm int) bool {
	return !slices.ContainsFunc(g.Instances, func(in *Instance) bool { return len(in.Cells[algorithm].Runs) == 0 })
}

// Short reports whether any of an algorithm's runs on the group are left out.
func (g Group) Short(algorithm int) bool {
	return slices.ContainsFunc(g.Instances, func(in *Instance) bool { return in.Cells[algorithm].Lost() > 0 })
}

// Each returns a summary, such as the median, of an algorithm's deviations on each instance.
func (g Group) Each(algorithm int, summary func([]float64) float64) []float64 {
	each := make([]float64, len(g.Instances))
	for i, in := range g.Instances {
		each[i] = summary(in.Deviations(algorithm))
	}
	return each
}

// Pool returns the deviations of all of an algorithm's runs on the group.
func (g Group) Pool(algorithm int) []float64 {
	var all []float64
	for _, in := range g.Instances {
		all = append(all, in.Deviations(algorithm)...)
	}
	return all
}

// Level returns the level of significance that a user asked for, or the usual one.
func Level(alpha *float64) (float64, error) {
	if alpha == nil {
		return 0.05, nil
	}
	if !(*alpha > 0 && *alpha < 1) {
		return 0, fmt.Errorf("the level of significance is %v; it must lie between 0 and 1, as 0.05 does", *alpha)
	}
	return *alpha, nil
}

// P writes a p-value as it follows the letter p.
func P(p float64) string {
	if p < 0.001 {
		return "< 0.001"
	}
	return fmt.Sprintf("= %.3f", p)
}
