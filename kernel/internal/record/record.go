// Package record decides what may be claimed for a value that beats the
// published one. Summaries, tables and plots share it, so they agree.
package record

import (
	"math"

	"github.com/permlab/permlab/problems"
)

// A Verdict says how a value stands to a problem's first reference.
type Verdict int

const (
	// NoBetter is for a value that does not beat it, or a problem without one.
	NoBetter Verdict = iota
	// New is for a new best-known value.
	New
	// BeatsListed is for a value that beats one which others may have beaten too.
	BeatsListed
	// BeatsOptimum is for a value that beats a proven optimum, so that one of the two is wrong.
	BeatsOptimum
)

// Judge compares a value with a problem's first reference. Rounding error beats nothing.
func Judge(info problems.Info, value float64) Verdict {
	if len(info.References) == 0 {
		return NoBetter
	}
	reference := info.References[0]
	gain := reference.Value - value
	if info.Maximized {
		gain = -gain
	}
	beats := gain > 1e-12*math.Abs(reference.Value)
	switch {
	case !beats:
		return NoBetter
	case reference.Optimal:
		return BeatsOptimum
	case bestKnown(info, reference):
		return New
	}
	return BeatsListed
}

// bestKnown reports whether someone vouches that no better value is known.
func bestKnown(info problems.Info, reference problems.Reference) bool {
	if reference.Standing != "" {
		return reference.Standing == problems.BestKnown
	}
	// The catalog gives a standing to each of its values. Older stores hold them
	// without one, the weak ones included, so only a user's own is taken at its name.
	usersOwn := info.Digest == ""
	return usersOwn && reference.Name == "best known"
}
