package lab

import (
	"context"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
)

// interrupted stays set, so that one interrupt ends a cell with many runs.
var interrupted atomic.Bool

// interruptible returns a context that an interrupt ends. A second interrupt ends the process.
func interruptible() (ctx context.Context, release func()) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	if interrupted.Load() {
		stop()
	}
	context.AfterFunc(ctx, stop)
	return ctx, func() {
		if ctx.Err() != nil {
			interrupted.Store(true)
		}
		stop()
	}
}
