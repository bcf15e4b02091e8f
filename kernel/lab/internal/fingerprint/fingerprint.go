// Package fingerprint gives problems and algorithms an identity that changes
// whenever their behaviour may have.
//
// The library's own values are identified by their data: a problem's digest, an
// algorithm's settings and revision. A value that holds the user's code is
// identified by
//
//   - its data, exported or not, through every pointer and interface;
//   - the tokens of the declarations that its types and functions reach, in the
//     cell's source and in local packages, and the versions of other modules;
//   - the present values of the globals that this code names, and of the
//     variables that its closures captured;
//   - the files and environment variables that it names, if it reads any;
//   - for a problem, its values on a few fixed orders.
//
// Nothing else in the program counts, so an unrelated cell changes nothing.
// Whatever cannot be seen is reported as a doubt, never passed over.
package fingerprint

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"sync"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
)

// A Print is the identity of a problem or an algorithm.
type Print struct {
	// Digest is equal for values that behave alike. If there is a Doubt, it is
	// unlike that of any other process.
	Digest string
	// Own is true if the value holds code from outside the library.
	Own bool
	// Doubt says why the identity could not be established, or is nil.
	Doubt error

	value any
	parts parts
}

// parts holds the digest of each thing that an identity is made of, by name.
type parts map[string]string

var (
	mu sync.Mutex // guards the package's caches and the two variables below
	// settled maps the state in which an objective left a variable to the digest
	// that it had before. Thus counters, scratch space and memos do not make a
	// problem differ from itself within one process.
	settled = map[[2]string]string{}
	running int // the number of runs that are executing the user's code

	process = rand.Text()
)

// Sum returns a digest of its arguments as they print.
func Sum(fields ...any) string {
	h := sha256.New()
	for _, f := range fields {
		text := fmt.Sprint(f)
		fmt.Fprintf(h, "%d:%s", len(text), text)
	}
	return hex.EncodeToString(h.Sum(nil)[:16])
}

// Algorithm returns the identity of a.
func Algorithm(a search.Algorithm) Print {
	mu.Lock()
	defer mu.Unlock()
	s := take(a)
	if s.readsUnnamedFile {
		s.doubt(errors.New("it reads a file whose name it works out as it runs"))
	}
	for name, digest := range s.parts {
		if before, ok := settled[[2]string{name, digest}]; ok {
			s.parts[name] = before
		}
	}
	return s.print()
}

// Problem returns the identity of a resolved problem. Unless it is built in, it
// is evaluated on a few orders.
func Problem(p problems.Problem) Print {
	if digest := builtIn(p); digest != "" {
		return Print{Digest: digest}
	}
	mu.Lock()
	before := take(p).parts
	mu.Unlock()
	// Probing comes before the survey that counts, so that data which the
	// objective loads on first use is there.
	values, steady := probe(p)

	mu.Lock()
	defer mu.Unlock()
	s := take(p)
	for name, digest := range s.parts {
		if first, ok := settled[[2]string{name, before[name]}]; ok {
			s.parts[name] = first
		}
		if digest != before[name] {
			settled[[2]string{name, digest}] = s.parts[name]
		}
	}
	if !steady {
		s.doubt(errors.New("it gives one order different values"))
	}
	s.parts["probes"], s.own = values, true
	print := s.print()
	print.value = p
	return print
}

// Use marks the time during which the problems are evaluated. What changes in
// them until done is called is their own working state.
func Use(prints ...Print) (done func()) {
	if !slices.ContainsFunc(prints, func(p Print) bool { return p.Own }) {
		return func() {}
	}
	mu.Lock()
	defer mu.Unlock()
	running++
	return func() {
		mu.Lock()
		defer mu.Unlock()
		running--
		for _, p := range prints {
			if p.value == nil || p.Doubt != nil {
				continue
			}
			for name, digest := range take(p.value).parts {
				if first, ok := p.parts[name]; ok && first != digest && !isOutside(name) {
					settled[[2]string{name, digest}] = first
				}
			}
		}
	}
}

func (s *survey) print() Print {
	var fields []any
	for _, name := range slices.Sorted(maps.Keys(s.parts)) {
		fields = append(fields, name, s.parts[name])
	}
	if s.doubted != nil {
		fields = append(fields, process)
	}
	return Print{Digest: Sum(fields...), Own: s.own, Doubt: s.doubted, parts: s.parts}
}

// builtIn returns p's digest if p is the library's through and through. A user's
// type that passes on the description of a built-in problem is not.
func builtIn(p problems.Problem) string {
	p, err := problems.Resolve(p)
	if err != nil {
		return ""
	}
	v := reflect.Indirect(reflect.ValueOf(p))
	if !v.IsValid() || !isLibrary(v.Type().PkgPath()) {
		return ""
	}
	for i := 0; v.Kind() == reflect.Struct && i < v.NumField(); i++ {
		if f := v.Type().Field(i); f.IsExported() && f.Type == problemType {
			if inner, _ := v.Field(i).Interface().(problems.Problem); builtIn(inner) == "" {
				return ""
			}
		}
	}
	return problems.Describe(p).Digest
}

const probes = 5

// probe returns a digest of p's values on fixed orders, and whether the first
// order has the same value again afterwards.
func probe(p problems.Problem) (digest string, steady bool) {
	value := func(order []int) (text string) {
		defer func() {
			if recover() != nil {
				text = "panic"
			}
		}()
		if v := p.Evaluate(slices.Clone(order)); !math.IsNaN(v) {
			return fmt.Sprint(v)
		}
		return "NaN"
	}
	order := problems.Identity(p.Len())
	values := []any{value(order)}
	state := uint64(1) // a generator of our own, since stored keys depend on it
	for range probes - 1 {
		for i := len(order) - 1; i > 0; i-- {
			state = state*6364136223846793005 + 1442695040888963407
			j := (state >> 33) % uint64(i+1)
			order[i], order[j] = order[j], order[i]
		}
		values = append(values, value(order))
	}
	return Sum(values...), value(problems.Identity(len(order))) == values[0]
}
