// Package ims is the interleaved multi-start scheme, which spares the user from
// choosing a population size (Bosman et al. 2016, section 2.4).
package ims

import "github.com/permlab/permlab/gomea/search"

// A Population is one instance of an algorithm.
type Population interface {
	// Step runs a generation and reports whether another is worth running.
	Step() bool
	// MeanCost returns the members' mean cost.
	MeanCost() float64
}

// A Scheme says how populations are started and stopped.
type Scheme struct {
	// Base is the size of the first population. Each later one is twice as large,
	// up to MaxSize.
	Base int
	// Ratio is how many generations a population runs for each one of the next.
	Ratio int
	// Fixed runs one population of size Base at a time, and replaces it when it stops.
	Fixed bool
	// StopOvertaken stops a population, and all smaller ones, once a larger one
	// has a better mean.
	StopOvertaken bool
}

// MaxSize returns the largest population for n items. It bounds the memory on
// problems whose populations all converge at once.
func MaxSize(n int) int { return min(1<<19, 1<<25/n) }

type level struct {
	population Population // nil once stopped
	span       int        // index into the session's populations
	turns      int
}

// Run interleaves populations until the session is done. Start makes one of the
// given size; it may return anything if the session ends meanwhile.
func (sc Scheme) Run(s *search.Session, start func(size int) Population) {
	var levels []level
	stop := func(l *level) {
		if l.population != nil {
			l.population = nil
			s.EndPopulation(l.span)
		}
	}
	for size := sc.Base; !s.Done(); {
		for k := 0; !s.Done(); k++ {
			if k == len(levels) {
				span := s.BeginPopulation(size)
				levels = append(levels, level{population: start(size), span: span})
				if !sc.Fixed && 2*size <= MaxSize(s.Len()) {
					size *= 2
				}
			}
			l := &levels[k]
			if l.population != nil && !s.Done() && !l.population.Step() && !s.Done() {
				stop(l)
			}
			if sc.StopOvertaken && !s.Done() {
				for i := range overtaken(levels) {
					stop(&levels[i])
				}
			}
			if l.turns++; sc.Fixed || l.turns%sc.Ratio != 0 {
				break
			}
		}
		for len(levels) > 0 && levels[0].population == nil {
			levels = levels[1:]
		}
	}
}

// overtaken returns how many of the smallest levels must stop.
func overtaken(levels []level) int {
	best, seen := 0.0, false
	for k := len(levels) - 1; k >= 0; k-- {
		if levels[k].population == nil {
			continue
		}
		mean := levels[k].population.MeanCost()
		if seen && best < mean {
			return k + 1
		}
		best, seen = mean, true
	}
	return 0
}
