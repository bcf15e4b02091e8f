// Package catalog turns the name of a benchmark instance, or of a file, into a
// problem with its best-known values.
//
// Taillard's instances are regenerated from their seeds. Any other named instance
// is looked for in the folder PERMLAB_DATA and in the user's cache, and is then
// downloaded from a pinned public copy, unless PERMLAB_OFFLINE is set.
package catalog

import (
	"slices"
	"sync"

	"github.com/permlab/permlab/problems"
)

// Open returns a reference to a problem. The name is one of:
//
//   - an instance's, in any letter case: "ta031", "nug30", "ft10", "berlin52";
//   - "inversions:50", "sequential-inversions:50" or "sequential-pairs:50", with
//     the items relabelled if a seed follows, as in "inversions:50:1";
//   - a file's, which hides an instance of the same name;
//   - "file#name" or "file#3", for one instance of several, counted from 1.
//
// A file is recognised by its content alone, and then has the name and the
// best-known values of the instance that it holds.
//
// Open reads nothing and cannot fail. [problems.Resolve] returns the concrete
// problem or the error, and [problems.Describe] of the reference gives the
// best-known values. If the reference does not resolve, its Len is 0 and its
// Evaluate panics. It prints as the name that it was given.
func Open(name string, options ...Option) problems.Problem {
	return &reference{name: name, settings: collect(options)}
}

type reference struct {
	name string
	settings

	once sync.Once
	instance
	err error
}

// An instance is a concrete problem with what the catalog knows about it.
type instance struct {
	problem problems.Problem
	info    problems.Info
	notes   []string
	file    *reading // nil unless it was opened by its path
}

func (r *reference) Resolve() (problems.Problem, error) {
	r.once.Do(func() {
		if r.err == nil {
			r.instance, r.err = resolve(r.name, r.settings)
		}
		if r.err != nil {
			r.instance = instance{info: problems.Info{Name: r.name}}
		}
	})
	return r.problem, r.err
}

// resolved returns the instance, which has only a name after an error.
func (r *reference) resolved() *instance {
	_, _ = r.Resolve()
	return &r.instance
}

func (r *reference) Describe() problems.Info {
	info := r.resolved().info
	info.Labels, info.References = slices.Clone(info.Labels), slices.Clone(info.References)
	return info
}

// Notes returns what a user should be told about the way the name or the file
// was understood.
func (r *reference) Notes() []string { return slices.Clone(r.resolved().notes) }

func (r *reference) String() string  { return r.name }
func (r *reference) Len() int        { return r.resolved().info.Len }
func (r *reference) Maximized() bool { return r.resolved().info.Maximized }

func (r *reference) Evaluate(order []int) float64 {
	p, err := r.Resolve()
	if err != nil {
		panic(err)
	}
	return p.Evaluate(order)
}
