package outline

import (
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"sync"
)

// A Closure is a value of a function literal.
type Closure struct {
	Package *Package
	Literal *Literal
	// Captured holds a copy of each of the literal's Captures, and then an empty
	// array of pointers to each type argument of the function around it. A nil
	// interface is the zero Value.
	Captured []reflect.Value
}

// Open returns the closure behind a function value, which starts at a place in
// the source, or false if no outline has a literal there.
//
// Each literal in an outline begins with "if hub.asking { tell(…) }". So Open
// calls the function, and tell takes the variables and panics before the user's
// first statement. To any other goroutine, tell does nothing.
func Open(function reflect.Value, file string, line int) (c Closure, ok bool) {
	if !hasLiteralAt(file, line) {
		return c, false
	}
	asking.Lock()
	defer asking.Unlock()
	asking.entry, hub.tell, hub.asking = function.Pointer(), tell, true
	defer func() {
		hub.asking = false
		c, ok = recover().(Closure)
	}()
	ask(function)
	return c, false
}

// asking lets one goroutine ask at a time.
var asking struct {
	sync.Mutex
	entry uintptr // of the function that is asked
}

func hasLiteralAt(file string, line int) bool {
	for _, p := range Packages() {
		for _, l := range p.Literals {
			// The compiler may put a folder before a relative name from a line directive.
			if l.Line == line && (l.File == file || !filepath.IsAbs(l.File) && strings.HasSuffix(file, "/"+l.File)) {
				return true
			}
		}
	}
	return false
}

//go:noinline
func ask(function reflect.Value) {
	t := function.Type()
	arguments := make([]reflect.Value, t.NumIn())
	for i := range arguments {
		arguments[i] = reflect.Zero(t.In(i))
	}
	if t.IsVariadic() {
		arguments = arguments[:len(arguments)-1]
	}
	function.Call(arguments)
}

func tell(pkg string, literal int, captured []any) {
	var pcs [64]uintptr
	// Skip Callers, this function and the package's own, which calls it.
	frames := runtime.CallersFrames(pcs[:runtime.Callers(3, pcs[:])])
	teller, more := frames.Next()
	for frame := teller; frame.Entry != reflect.ValueOf(ask).Pointer(); frame, more = frames.Next() {
		if !more {
			return
		}
	}
	if inlined := teller.Func == nil; inlined || teller.Entry != asking.entry {
		panic("the function that was asked is no literal, and has called one")
	}
	p := Find(pkg)
	c := Closure{Package: p, Literal: &p.Literals[literal], Captured: make([]reflect.Value, len(captured))}
	for i, x := range captured {
		// The interfaces point into the literal's frame, which the panic ends.
		if v := reflect.ValueOf(x); v.IsValid() {
			c.Captured[i] = reflect.New(v.Type()).Elem()
			c.Captured[i].Set(v)
		}
	}
	panic(c)
}
