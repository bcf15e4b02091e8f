// Package inside gives permlab's own algorithms the parts of built-in problems
// that are no part of the public API, such as their vector kernels.
package inside

import "reflect"

var views = map[reflect.Type]func(any) any{}

// Offer gives problems of type P a view, whose methods As finds. Call it from init.
func Offer[P, View any](view func(P) View) {
	views[reflect.TypeFor[P]()] = func(p any) any { return view(p.(P)) }
}

// As returns the view of p, if it has one that is a T. A type that wraps or embeds
// a built-in problem has none.
func As[T any](p any) (view T, ok bool) {
	if open := views[reflect.TypeOf(p)]; open != nil {
		view, ok = open(p).(T)
	}
	return view, ok
}
