// Package tap lets the store follow a run from inside the driver, to keep what a
// killed process would lose. It gives no ability to any problem or algorithm.
package tap

import (
	"context"
	"time"
)

// A Run is what a tap sees of a run whose outcome is a Result. All of its
// functions are safe for concurrent use.
type Run[Result any] struct {
	// Evaluate is the problem's own.
	Evaluate func(order []int) float64
	// Elapsed reads the run's clock, and Skip puts it forward.
	Elapsed func() time.Duration
	Skip    func(time.Duration)
	// SoFar returns the outcome as if the run had been interrupted. Before the first
	// order is reported, that has no order and the value NaN.
	SoFar func() Result
}

// A Tap is called just before the algorithm starts. If it returns a function, the
// run calls that in place of the problem's Evaluate.
type Tap[Result any] func(Run[Result]) (evaluate func(order []int) float64)

type key struct{}

// With returns a context that taps the run that it is given to.
func With[Result any](ctx context.Context, t Tap[Result]) context.Context {
	return context.WithValue(ctx, key{}, t)
}

// From returns the context's tap, or nil.
func From[Result any](ctx context.Context) Tap[Result] {
	t, _ := ctx.Value(key{}).(Tap[Result])
	return t
}
