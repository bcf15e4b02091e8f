package eval

import (
	"math"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
)

// A Walker evaluates changes to a current order, as a local search makes them.
type Walker struct {
	s      *search.Session
	sign   float64
	cursor problems.Cursor
}

// NewWalker returns a walker for a session.
func NewWalker(s *search.Session) *Walker { return &Walker{s, Sign(s), Cursor(s)} }

// Reset makes an order, which the session has evaluated already, the current one.
// It counts nothing.
func (w *Walker) Reset(order []int) {
	if w.cursor != nil {
		w.cursor.Reset(order)
	}
}

// Try counts one evaluation of an order that equals the current one outside the
// positions first..last. It returns the cost if that is at most limit. Otherwise,
// and once the session is done, it returns +Inf.
func (w *Walker) Try(order []int, first, last int, limit float64) float64 {
	cost := math.Inf(1)
	if w.cursor == nil {
		cost = w.s.Cost(order)
	} else if w.s.Spend(1) {
		// Any improvement on the run's best must come back exact, whatever the limit.
		_, best := w.s.Best()
		value := w.cursor.Try(order, first, last, w.sign*max(limit, best))
		w.s.Report(order, value)
		cost = w.sign * value
	}
	if cost <= limit {
		return cost
	}
	return math.Inf(1)
}

// Accept makes the order just tried the current one. Try must have returned a
// finite cost for it.
func (w *Walker) Accept(order []int, first, last int) {
	if w.cursor != nil {
		w.cursor.Accept(order, first, last)
	}
}
