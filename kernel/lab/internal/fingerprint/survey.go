package fingerprint

import (
	"crypto/rand"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/permlab/permlab/kernel/internal/outline"
)

// A purpose says how far a survey goes.
type purpose int

const (
	// proof looks at everything.
	proof purpose = iota
	// witness looks at what a user may have edited, and calls none of their code.
	witness
	// settingsOnly looks only at what every build of a program can see alike.
	settingsOnly
	// frameOnly looks only at what the library holds around the user's problem, such as precedences.
	frameOnly
)

func purposeOf(version string) purpose {
	if version != "" {
		return witness
	}
	return proof
}

// A survey gathers the parts of one value's identity.
type survey struct {
	value   any
	purpose purpose
	resting int  // how many of the running batches are the caller's, and between runs
	busy    bool // a map could not be read because of the others

	parts   map[string]string // a digest of each, by name
	inputs  map[outline.Input]string
	own     bool
	doubted error
	opaque  bool  // there is data that could not be read
	apart   []any // tells such data from other data, within this process

	visited     map[any]bool
	sealed      map[reflect.Type]bool // types whose data is not to be read
	selectors   map[string]bool
	waiting     map[string][]symbol // methods that count once a selector has their name
	read        map[symbol]bool     // variables, local ones included
	stopwatches map[symbol]bool
	// The user's code names these parts of the library.
	session, elapsed, library bool
}

// The names of parts, or their beginnings.
const (
	valuePart = "value"
	codePart  = "code "
)

func take(value any, purpose purpose, resting int) (s *survey) {
	s = &survey{
		value: value, purpose: purpose, resting: resting, parts: map[string]string{}, inputs: map[outline.Input]string{},
		visited: map[any]bool{}, sealed: map[reflect.Type]bool{}, selectors: map[string]bool{}, waiting: map[string][]symbol{},
		read: map[symbol]bool{}, stopwatches: map[symbol]bool{},
	}
	defer func() {
		if failure := recover(); failure != nil {
			s.hidden(fmt.Errorf("its data could not be read (%v)", failure))
		}
	}()
	v := reflect.ValueOf(value)
	if v.Kind() == reflect.Pointer && !v.IsNil() && isLibrary(v.Type().Elem().PkgPath()) {
		v = v.Elem() // &gomea.PGOMEA{} is gomea.PGOMEA{}
	}
	w := s.newWalker()
	w.dynamic(v)
	s.parts[valuePart] = w.sum()
	s.conclude()
	return s
}

// conclude adds what depends on all the code that was reached.
func (s *survey) conclude() {
	for variable := range s.stopwatches {
		if s.read[variable] {
			s.doubt(fmt.Errorf("it reads the clock, through the variable %s", variable.name))
		}
	}
	// A session's problem may be a built-in one, with all of its methods.
	if s.own && (s.library || s.session && s.selectors["Problem"]) {
		if all := outline.Packages(); len(all) > 0 {
			s.parts[codePart+"of the library"] = all[0].Library
		}
	}
	if !s.own || !s.selectors["Describe"] {
		maps.DeleteFunc(s.parts, func(name, _ string) bool { return strings.HasPrefix(name, referencesPart) })
	}
}

func (s *survey) doubt(err error) {
	if s.own = true; s.doubted == nil {
		s.doubted = err
	}
}

// hidden records a doubt about data that cannot be read.
func (s *survey) hidden(err error) {
	s.opaque = true
	s.doubt(err)
}

// first reports whether the survey meets thing for the first time.
func (s *survey) first(thing any) bool {
	seen := s.visited[thing]
	s.visited[thing] = true
	return !seen
}

// digest sums up the parts whose names are wanted.
func (s *survey) digest(wanted func(name string) bool) string {
	var fields []any
	for _, name := range slices.Sorted(maps.Keys(s.parts)) {
		if wanted(name) {
			fields = append(fields, name, s.parts[name])
		}
	}
	return Sum(fields...)
}

var process = rand.Text()

func (s *survey) state() string {
	all := s.digest(func(string) bool { return true })
	if s.doubted != nil && s.purpose == proof {
		return Sum(all, process, s.apart)
	}
	return all
}

func (s *survey) print() Print {
	p := Print{Digest: s.state(), Own: s.own, Doubt: s.doubted, value: s.value, inputs: s.inputs}
	p.state = p.Digest
	p.Reads.Description = s.selectors["Describe"]
	p.Reads.Workers = s.session && s.selectors["Workers"]
	p.Reads.Clock = s.session && s.elapsed
	return p
}

// vouched returns a Print, still without its Digest, that rests on a version.
func (s *survey) vouched(version string) Print {
	isCode := func(name string) bool { return strings.HasPrefix(name, codePart) }
	p := Print{Own: true, Version: version, value: s.value}
	if len(outline.Packages()) > 0 {
		p.Code = s.digest(isCode)
	}
	if !s.busy {
		p.Data = s.digest(func(name string) bool { return !isCode(name) })
	}
	return p
}
