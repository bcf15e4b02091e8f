// Package eval gives algorithms the fastest evaluation that a problem offers,
// with the same counts and results as [search.Session.Cost] on every path.
package eval

import (
	"github.com/permlab/permlab/gomea/internal/meter"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/lanes"
	"github.com/permlab/permlab/problems"
)

// Sign returns the factor that turns the problem's values into costs, and back.
func Sign(s *search.Session) float64 {
	if problems.IsMaximized(s.Problem()) {
		return -1
	}
	return 1
}

// Kernel returns a new vector evaluator for the session's problem, or nil.
func Kernel(s *search.Session) lanes.Evaluator { return meter.Kernel(s.Problem()) }

// Batches reports whether the problem wants many orders in a call.
func Batches(s *search.Session) bool {
	_, batches := problems.As[problems.BatchEvaluator](s.Problem())
	_, starts := problems.As[problems.Starter](s.Problem())
	return batches || starts
}

// Cursor returns a new cursor for the session's problem, or nil.
func Cursor(s *search.Session) problems.Cursor {
	if p, ok := problems.As[problems.Incremental](s.Problem()); ok {
		return p.NewCursor()
	}
	return nil
}
