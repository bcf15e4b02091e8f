// Package searchtest checks an algorithm against what the driver promises of every run.
// It is the suite that the library's own algorithms pass.
package searchtest

import (
	"github.com/permlab/permlab/gomea/internal/conform"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
)

// Config fits the checks to an algorithm. The zero value is the strictest.
type Config struct {
	// Only lists the problems of an algorithm that does not take every problem.
	Only []problems.Problem
	// MayStopEarly allows the algorithm to leave some of its budget unspent.
	MayStopEarly bool
	// UsesAbilities allows the result to depend on what a problem offers beyond fast
	// evaluation, such as seeds or an improver.
	UsesAbilities bool
	// Evaluations is the budget of the longer runs; zero means 20,000.
	Evaluations int64
}

// Check runs an algorithm some hundred times, and returns what went wrong, or nil. It
// checks that a seed has one result on every CPU path and with any workers, that budgets
// are kept and spent, and that the algorithm copes with 1 to 3 items, flat, infinite and
// NaN values, panics, interrupts, constraints and batches.
//
// It switches the CPU path for a while, so no other search may be running.
func Check(a search.Algorithm, c Config) error { return conform.Check(a, conform.Config(c)) }
