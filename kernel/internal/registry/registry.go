// Package registry makes algorithms from the names and settings of the command line.
package registry

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/permlab/permlab/gomea/search"
)

// An Entry is an algorithm that can be asked for by name.
type Entry struct {
	// Name is what search.Name says of Algorithm.
	Name    string
	Summary string
	// Algorithm is a struct value with the default settings.
	Algorithm search.Algorithm
}

var entries []Entry

// add registers an algorithm under its own name; each family's file calls it from init.
func add(a search.Algorithm, summary string) {
	entries = append(entries, Entry{search.Name(a), summary, a})
}

// All returns every algorithm, by name.
func All() []Entry {
	return slices.SortedFunc(slices.Values(entries), func(a, b Entry) int { return strings.Compare(a.Name, b.Name) })
}

// New returns the named algorithm with settings, each KEY=VALUE, applied.
func New(name string, settings []string) (search.Algorithm, error) {
	i := slices.IndexFunc(entries, func(e Entry) bool { return strings.EqualFold(e.Name, name) })
	if i < 0 {
		var names []string
		for _, e := range All() {
			names = append(names, e.Name)
		}
		return nil, fmt.Errorf("there is no algorithm %q; the names are %s", name, strings.Join(names, ", "))
	}
	a := reflect.New(reflect.TypeOf(entries[i].Algorithm)).Elem()
	a.Set(reflect.ValueOf(entries[i].Algorithm))
	for _, setting := range settings {
		if err := apply(a, setting); err != nil {
			return nil, fmt.Errorf("%s: %w", entries[i].Name, err)
		}
	}
	return a.Interface().(search.Algorithm), nil
}
