package search

import (
	"fmt"
	"path"
	"runtime"
	"strings"
)

// panicError is a panic, with words for where it was raised.
type panicError struct {
	value any
	where string
}

func (e *panicError) Error() string { return fmt.Sprintf("panic%s: %v", e.where, e.value) }

func (e *panicError) Unwrap() error {
	err, _ := e.value.(error)
	return err
}

// A recoveredPanic also knows the line of the user's program that led to it.
type recoveredPanic struct {
	*panicError
	site runtime.Frame
}

// Site lets package lab point at the line of a cell.
func (e *recoveredPanic) Site() (file string, line int) { return e.site.File, e.site.Line }

// protect returns f's error, or its panic as an error.
func protect(f func() error) (err error) {
	defer func() {
		v := recover()
		if v == nil {
			return
		}
		raised, own := panicFrames()
		e, worded := v.(*panicError)
		if !worded {
			e = &panicError{v, " in " + describeFrame(raised)}
		}
		if own.Function != "" && own != raised {
			e = &panicError{e.value, e.where + ", called from " + describeFrame(own)}
		}
		err = &recoveredPanic{e, own}
	}()
	return f()
}

// panicFrames returns the innermost frame outside the runtime, and the innermost
// frame of package main that protect has called, if any. It must be called by the
// deferred function, while the panicking frames are still on the stack.
func panicFrames() (raised, own runtime.Frame) {
	var pcs [64]uintptr
	frames := runtime.CallersFrames(pcs[:runtime.Callers(3, pcs[:])])
	for more := true; more; {
		var f runtime.Frame
		f, more = frames.Next()
		inRuntime := strings.HasPrefix(f.Function, "runtime.") || strings.HasPrefix(f.Function, "internal/")
		if raised.Function == "" && !inRuntime {
			raised = f
		}
		if strings.HasPrefix(f.Function, "main.") {
			return raised, f
		}
		if strings.HasSuffix(f.Function, "/search.protect") {
			break
		}
	}
	return raised, runtime.Frame{}
}

func describeFrame(f runtime.Frame) string {
	file := path.Base(f.File)
	if strings.HasSuffix(file, "main.go") || strings.HasSuffix(file, "main_test.go") {
		// GoNB crashes on "main.go:12" in the middle of a line of standard error.
		return fmt.Sprintf("%s (%s, line %d)", f.Function, file, f.Line)
	}
	return fmt.Sprintf("%s (%s:%d)", f.Function, file, f.Line)
}
