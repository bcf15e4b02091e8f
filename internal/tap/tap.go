// Package tap lets the store follow a run from inside the driver, to keep what a
// killed process would lose. It gives no ability to any problem or algorithm.
package tap

import (
	"context"
	"sync/atomic"
	"time"
)

// A Run is what a tap sees of a run whose outcome is a Result. All of its
// functions are safe for concurrent use.
type Run[Result any] struct {
	// Calls are those of the problem, without its constraints.
	Calls
	// Elapsed reads the run's clock, and Skip puts it forward.
	Elapsed func() time.Duration
	Skip    func(time.Duration)
	// SoFar returns the outcome as if the run had been interrupted. Before the first
	// order is reported, that has no order and the value NaN.
	SoFar func() Result
}

// A Tap is called just before the algorithm starts. Unless it returns nil, the run
// makes its calls in place of the problem's.
type Tap[Result any] func(Run[Result]) *Calls

// Calls are the ways to a problem's values. Batch is nil unless it takes batches.
type Calls struct {
	Evaluate func(order []int) float64
	Batch    func(ctx context.Context, orders [][]int, found func(i int, value float64)) error
	// Away, if it is not nil, is true while Evaluate only passes its calls on.
	Away *atomic.Bool
}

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
