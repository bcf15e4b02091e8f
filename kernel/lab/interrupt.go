package lab

import (
	"context"
	"sync/atomic"

	"github.com/permlab/permlab/kernel/internal/interrupt"
)

// interrupted stays set, so that one interrupt ends a cell with many runs.
var interrupted atomic.Bool

// interruptible returns a context that an interrupt or a hang-up ends. Signals that
// come close together count as one, and a later one ends the process.
func interruptible() (ctx context.Context, release func()) {
	ctx, stop := interrupt.Context()
	if interrupted.Load() {
		stop()
	}
	return ctx, func() {
		if ctx.Err() != nil {
			interrupted.Store(true)
		}
		stop()
	}
}
