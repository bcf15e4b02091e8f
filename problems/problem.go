// Package problems says what is optimised: a function of an order, with
// optional abilities that let a search go faster.
//
// An order holds each of 0..Len()-1 once. Lower values are better unless the
// problem is maximised, and values are always in the problem's own units.
package problems

import (
	"errors"
	"fmt"
)

// MaxItems is the largest number of items that permlab reads or solves.
const MaxItems = 20000

// A Problem gives a value to each order of its items. Lower ones are better,
// unless it is a [Maximizer].
type Problem interface {
	// Len returns the number of items.
	Len() int
	// Evaluate returns the value of an order. Infinity is a legal penalty, and
	// NaN ranks behind every number.
	Evaluate(order []int) float64
}

// Func makes a problem of n items that minimises objective. The objective must
// not keep the slice that it is given.
func Func(name string, n int, objective func(order []int) float64) Problem {
	return &function{name, n, objective}
}

type function struct {
	name      string
	n         int
	objective func([]int) float64
}

func (f *function) Len() int                     { return f.n }
func (f *function) Evaluate(order []int) float64 { return f.objective(order) }
func (f *function) Describe() Info               { return Info{Name: f.name} }

func (f *function) Resolve() (Problem, error) {
	if f.objective == nil {
		return nil, fmt.Errorf("problems: the objective of %q is nil", f.name)
	}
	return f, nil
}

// Maximize returns p with higher values better. Unless p is maximised already,
// the result has none of its searches and best-known values, because those
// assume the other direction. It keeps its constraints and its batches, and
// [Steps] keep everything.
func Maximize(p Problem) Problem {
	if c, ok := p.(*constrained); ok {
		return c.over(Maximize(c.free))
	}
	return &maximized{p}
}

type maximized struct{ Problem }

func (*maximized) Maximized() bool { return true }

func (m *maximized) Resolve() (Problem, error) {
	p, err := Resolve(m.Problem)
	if err != nil || IsMaximized(p) {
		return p, err
	}
	return Maximize(p), nil
}

func (m *maximized) As(ability any) bool {
	if p, ok := As[reversible](m.Problem); ok {
		return p.directed(true).As(ability)
	}
	return lend[BatchEvaluator](m.Problem, ability) || lend[Starter](m.Problem, ability) || lend[Penalizer](m.Problem, ability)
}

func (m *maximized) Describe() Info {
	info := Describe(m.Problem)
	if !info.Maximized {
		info.References = nil
		if info.Digest != "" {
			info.Digest += "-max"
		}
	}
	return info
}

// IsMaximized reports whether higher values of p are better.
func IsMaximized(p Problem) bool {
	m, ok := p.(Maximizer)
	return ok && m.Maximized()
}

// Resolve returns the problem that p stands for, ready to evaluate. A [Resolver],
// such as a catalog reference, reads its data here. Resolve fails if that does, if p is nil, or if the
// number of items is outside 1..MaxItems.
func Resolve(p Problem) (Problem, error) {
	if p == nil {
		return nil, errors.New("problems: no problem was given")
	}
	if lazy, ok := As[Resolver](p); ok {
		var err error
		if p, err = lazy.Resolve(); err != nil {
			return nil, err
		}
	}
	if n := p.Len(); n < 1 || n > MaxItems {
		return nil, fmt.Errorf("problems: %s has %d items; the limits are 1 and %d", Describe(p).Name, n, MaxItems)
	}
	return p, nil
}
