package search

import (
	"fmt"
	"runtime"
	"strings"
)

// panicError is a recovered panic with the line that raised it.
type panicError struct {
	value any
	where string
}

func (e *panicError) Error() string { return fmt.Sprintf("panic%s: %v", e.where, e.value) }

func (e *panicError) Unwrap() error {
	err, _ := e.value.(error)
	return err
}

// protect returns f's error, or its panic as an error.
func protect(f func() error) (err error) {
	defer func() {
		switch v := recover().(type) {
		case nil:
		case *panicError:
			err = v
		default:
			err = &panicError{v, panicSite()}
		}
	}()
	return f()
}

// panicSite names the innermost frame outside the runtime. It must be called by
// the deferred function, while the panicking frames are still on the stack.
func panicSite() string {
	var pcs [32]uintptr
	frames := runtime.CallersFrames(pcs[:runtime.Callers(3, pcs[:])])
	for {
		f, more := frames.Next()
		if !strings.HasPrefix(f.Function, "runtime.") && !strings.HasPrefix(f.Function, "internal/") {
			return fmt.Sprintf(" in %s (%s:%d)", f.Function, f.File[strings.LastIndexByte(f.File, '/')+1:], f.Line)
		}
		if !more {
			return ""
		}
	}
}
