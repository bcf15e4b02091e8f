package catalog

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/permlab/permlab/problems"
)

// A Library describes a set of benchmark instances.
type Library struct {
	// Name is what Set takes, such as "taillard".
	Name string
	// Kind is the problem, such as "flowshop".
	Kind string
	// Source says whose instances they are.
	Source string
	// Instances holds their names, and Sizes the distinct sizes, such as "50x5".
	Instances, Sizes []string
	// Generated is true if the instances need no files.
	Generated bool
}

// Libraries returns the sets that the catalog knows.
func Libraries() []Library {
	var all []Library
	for _, s := range sets {
		all = append(all, s.library())
	}
	return all
}

func (s *set) library() Library {
	l := Library{Name: s.name, Kind: s.kind, Source: s.citation, Generated: s.generate != nil}
	for _, e := range s.entries() {
		if l.Instances = append(l.Instances, e.name); !slices.Contains(l.Sizes, e.size) {
			l.Sizes = append(l.Sizes, e.size)
		}
	}
	return l
}

// Set returns references to several problems, for an experiment. The name is:
//
//   - a library's, as in "taillard" (see [Libraries]);
//   - that with a size or a pattern of names: "taillard:50x5", "qaplib:nug*";
//   - a range within a library: "ta031-ta040" or "ta031..ta040";
//   - a file's, for every instance in it, which is the one case that reads anything;
//   - anything else that [Open] takes, for that one problem.
//
// Like Open, it cannot fail: a bad name gives one reference that does not resolve.
func Set(name string, options ...Option) []problems.Problem {
	s := collect(options)
	names, err := expand(name, s)
	if err != nil {
		return []problems.Problem{&reference{name: name, err: err}}
	}
	all := make([]problems.Problem, len(names))
	for i, name := range names {
		all[i] = &reference{name: name, settings: s}
	}
	return all
}

func expand(name string, s settings) (names []string, err error) {
	setName, filter, _ := strings.Cut(name, ":")
	if set := findSet(setName); set != nil {
		for _, e := range set.entries() {
			if match, _ := path.Match(strings.ToLower(filter), strings.ToLower(e.name)); match || filter == "" || strings.EqualFold(filter, e.size) {
				names = append(names, e.name)
			}
		}
		if names == nil {
			return nil, fmt.Errorf("catalog: no instance of %s has the size or name %q; the sizes are %s", set.name, filter, strings.Join(set.library().Sizes, ", "))
		}
		return names, nil
	}
	if file, selector, ok := splitFile(name); ok {
		if selector == "" && s.check() == nil {
			names = instancesIn(file, s)
		}
	} else if names, err = expandRange(name); err != nil {
		return nil, err
	}
	if names == nil {
		names = []string{name}
	}
	return names, nil
}

// instancesIn returns nil unless a file holds several instances. It leaves any
// fault to the file's own reference.
func instancesIn(file string, s settings) (names []string) {
	all, _ := readPath(file, s)
	for i := range all {
		names = append(names, fmt.Sprintf("%s#%d", file, i+1))
	}
	if len(names) < 2 {
		return nil
	}
	return names
}

// expandRange returns nil if name is not a range.
func expandRange(name string) (names []string, err error) {
	for i := range min(len(name), 64) {
		rest, ok := strings.CutPrefix(name[i:], "..")
		if !ok {
			rest, ok = strings.CutPrefix(name[i:], "-")
		}
		if !ok {
			continue
		}
		first, firstOK := lookup(name[:i])
		last, lastOK := lookup(rest)
		if !firstOK || !lastOK {
			continue
		}
		if first.set != last.set || first.index > last.index {
			return nil, fmt.Errorf("catalog: %s is no range, because %s does not follow %s in the set %s", name, last.name, first.name, first.set.name)
		}
		for _, e := range first.set.entries()[first.index-1 : last.index] {
			names = append(names, e.name)
		}
		break
	}
	return names, nil
}
