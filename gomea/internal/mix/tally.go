package mix

import (
	"math/bits"

	"github.com/permlab/permlab/gomea/internal/learn"
	"github.com/permlab/permlab/gomea/search"
)

// A class is an operator in the high four bits, and log2 of a subset's size in the low four.
type class uint8

const (
	copyKeys class = iota << 4
	rescaleKeys
	differentialOX
	differentialPMX
	reorder
	forcedImprovement
	operatorMask class = 0xf0
)

var operatorNames = [...]string{"copy", "rescale", "differential (OX)", "differential (PMX)", "reorder", "forced improvement"}

func (c class) with(operator class) class { return c&^operatorMask | operator }

// templates appends a step of the given operator for each set.
func templates(dst []step, sets []learn.Set, operator class) []step {
	for _, set := range sets {
		dst = append(dst, step{Set: set, class: operator | class(bits.Len32(uint32(set.Hi-set.Lo))-1)})
	}
	return dst
}

type tally struct{ trials, accepted, improved int64 }

// Tallies returns the counts of the run's trials so far.
func (e *Engine) Tallies() []search.Tally {
	if e.crew.tallies != nil {
		return e.crew.tallies()
	}
	var all []search.Tally
	for c := range len(operatorNames) << 4 {
		sum := search.Tally{Operator: operatorNames[c>>4], Size: 1 << (c & 15)}
		for _, w := range e.crew.workers {
			sum.Trials += w.tallies[c].trials
			sum.Accepted += w.tallies[c].accepted
			sum.Improved += w.tallies[c].improved
		}
		if sum.Trials > 0 {
			all = append(all, sum)
		}
	}
	return all
}

// SetTallies makes snapshots take their tallies from f, for an algorithm that does more than mix.
func (e *Engine) SetTallies(f func() []search.Tally) { e.crew.tallies = f }

// Outcomes returns how many of the run's trials were accepted, and how many were strictly better.
func (e *Engine) Outcomes() (accepted, improved int64) {
	for _, w := range e.crew.workers {
		for _, t := range w.tallies[:len(operatorNames)<<4] {
			accepted, improved = accepted+t.accepted, improved+t.improved
		}
	}
	return accepted, improved
}
