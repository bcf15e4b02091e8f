// Package code says where a function's code comes from.
package code

import "runtime"

// At returns the name and the place of the function that starts at pc. Its first
// instructions may belong to a function that was inlined into it, for which the
// runtime makes a new Func each time.
func At(pc uintptr) (name, file string, line int) {
	for at := pc; ; at++ {
		f, again := runtime.FuncForPC(at), runtime.FuncForPC(at)
		if f == nil || f.Entry() != pc {
			return "an unknown function", "", 0
		}
		if f == again {
			file, line = f.FileLine(at)
			return f.Name(), file, line
		}
	}
}
