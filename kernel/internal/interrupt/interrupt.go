// Package interrupt turns the signals that ask a process to stop into the end of a context.
package interrupt

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// echoWindow is how long after a signal any other counts as the same one. One click
// on Stop arrives twice from a client that signals both a kernel and its children,
// and so does the hang-up of a terminal.
var echoWindow = time.Second

// Context returns a context that an interrupt, a termination or a hang-up ends.
// Signals get back their usual effect, which is to end the process, a second after
// the first of them, or at release if there has been none.
func Context() (ctx context.Context, release func()) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	ctx, cancel := context.WithCancel(context.Background())
	settled := make(chan struct{})
	go func() {
		defer close(settled)
		select {
		case <-signals:
			cancel()
			// This outlasts release: the run ends at once, but has yet to be shown.
			time.AfterFunc(echoWindow, func() { signal.Stop(signals) })
		case <-ctx.Done():
			signal.Stop(signals)
		}
	}()
	return ctx, func() {
		cancel()
		<-settled
	}
}
