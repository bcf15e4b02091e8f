package problems

import (
	"math/rand/v2"
	"reflect"
)

// As returns p's ability T, if it has it.
//
// Abilities are not inherited. A struct that embeds a problem usually does so
// to replace Evaluate, and the embedded problem's fast evaluation, heuristics
// and digest would then describe the wrong objective. So As refuses an ability
// that an embedded problem has. To pass one on, hold the problem in a named
// field and write the method.
func As[T any](p Problem) (T, bool) {
	ability, ok := p.(T)
	if !ok || inherits(baseType(p), reflect.TypeFor[T]()) {
		var none T
		return none, false
	}
	return ability, true
}

func inherits(t, ability reflect.Type) bool {
	if t.Kind() != reflect.Struct || ability.Kind() != reflect.Interface {
		return false
	}
	has := func(field, methods reflect.Type) bool {
		return field.Implements(methods) || reflect.PointerTo(field).Implements(methods)
	}
	for i := range t.NumField() {
		if f := t.Field(i); f.Anonymous && has(f.Type, reflect.TypeFor[Problem]()) && has(f.Type, ability) {
			return true
		}
	}
	return false
}

func baseType(p Problem) reflect.Type {
	t := reflect.TypeOf(p)
	for t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return t
}

// Incremental is the ability to evaluate a changed order faster than a new one.
// A problem that offers it promises that Evaluate is pure and safe for
// concurrent use, because searches may then make calls that they do not count.
type Incremental interface {
	// NewCursor returns a cursor for use by one goroutine.
	NewCursor() Cursor
}

// A Cursor holds a current order and evaluates changes to it. Its values agree
// with Evaluate to the last bit. It neither keeps nor changes the slices that
// it is given.
type Cursor interface {
	// Reset makes order the current one and returns its value.
	Reset(order []int) float64
	// Try evaluates an order that equals the current one outside the positions
	// first..last, both included. If its value is worse than limit, Try may
	// return any value that is.
	Try(order []int, first, last int, limit float64) float64
	// Accept makes the order just tried the current one. It takes the same
	// order and positions as Try, whose result must not have been worse than
	// its limit.
	Accept(order []int, first, last int)
}

// A Budget meters a search that lives with its problem, such as a constructive
// heuristic. One evaluation is one complete or partial order whose value is
// worked out, by whatever shortcut.
type Budget interface {
	// Spend asks for n evaluations before they are made. If it returns false,
	// nothing was counted and the search must end.
	Spend(n int64) bool
	// Report offers a complete order with its exact value.
	Report(order []int, value float64)
	// Done reports whether the search must end. It is cheap enough for inner loops.
	Done() bool
}

// An Improver is a problem that brings a strong search of its own.
type Improver interface {
	// NewImprover returns a search for use by one goroutine, with r as its only
	// randomness. The search starts from an order of the given value and goes on,
	// past local optima, until the budget ends it. It reports each order that beats
	// all it has seen in that call, leaves the best in order, and returns its value.
	NewImprover(r *rand.Rand) func(b Budget, order []int, value float64) float64
}

// A Builder is a problem that can construct good orders, and better ones with more effort.
type Builder interface {
	// Build constructs and reports an order that beats bound, the best value so far
	// or an infinity. It returns nil if it finds none, or the budget ends first.
	// Effort counts from 0, and each step about doubles the work. Exhausted is
	// true if more effort would change nothing, and optimal if that is because
	// no order beats both bound and the one returned.
	Build(b Budget, effort int, bound float64) (order []int, exhausted, optimal bool)
}
