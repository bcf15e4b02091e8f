// Package fingerprint gives problems and algorithms an identity that changes
// whenever their behaviour may have.
//
// The library's own values are identified by their data: a problem's digest, an
// algorithm's settings and revision. A value that holds the user's code needs a
// proof, which a survey gathers from
//
//   - its data, through every pointer, interface and closure (value.go, function.go);
//   - the code that its types and functions reach, and the present values of the
//     variables that this code reads (code.go, with package outline);
//   - for a problem, its values on a few fixed orders (state.go).
//
// The survey stops only at what is listed as pure (trust.go). All else is a doubt.
// Nothing that is not reached counts, so an unrelated cell changes nothing.
//
// With a version, the user's word takes the place of the proof.
package fingerprint

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"reflect"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/internal/outline"
	"github.com/permlab/permlab/problems"
)

// A Print is the identity of a problem or an algorithm.
type Print struct {
	// Digest is equal for values that behave alike. If there is a Doubt, it is
	// unlike that of any other process, and within one it proves nothing.
	Digest string
	// Own is true if the value holds code from outside the library.
	Own bool
	// Doubt says why the identity could not be established, or is nil.
	Doubt error

	// Version is the user's word that the Digest rests on, if it does. Code and Data
	// are then digests of what could be seen all the same; Code is empty outside a cell.
	Version, Code, Data string
	// Opaque is true if the settings of such an algorithm hold more than its Digest does.
	Opaque bool

	// Reads says what an algorithm's own code asks of its session.
	Reads struct{ Description, Workers, Clock bool }

	value  any
	inputs map[outline.Input]string // the digest of each
	state  string                   // the digest of the survey's parts
	// context is what the Digest holds besides the state. It is empty for a value
	// whose changes do not count as working state.
	context string
	probes  string
}

// Sum returns a digest of its arguments as they print.
func Sum(fields ...any) string {
	h := sha256.New()
	for _, f := range fields {
		text := fmt.Sprint(f)
		fmt.Fprintf(h, "%d:%s", len(text), text)
	}
	return hex.EncodeToString(h.Sum(nil)[:16])
}

// Algorithm returns the identity of a. The version counts only if a is the user's own.
func Algorithm(a search.Algorithm, version string) Print {
	s := take(a, purposeOf(version), 0)
	if !s.own || version == "" {
		return s.print()
	}
	context := Sum("algorithm", version)
	if p, ok := before(context, s); ok {
		return p
	}
	settings := take(a, settingsOnly, 0)
	p := s.vouched(version)
	p.Digest, p.Opaque, p.context = Sum(context, settings.parts[valuePart]), settings.opaque, context
	return p
}

// Problem returns the identity of a resolved problem with its description. Unless
// it is built in, has a version or is in doubt, it is evaluated on a few orders.
func Problem(problem problems.Problem, info problems.Info, version string) Print {
	if digest := builtIn(problem); digest != "" {
		return Print{Digest: digest}
	}
	// Built-in algorithms may go by these. The code that describes a problem does not
	// count otherwise, so that a better best-known value recomputes nothing.
	context := Sum("problem", version, info.Kind, info.Objective, info.Digest)
	s := take(problem, purposeOf(version), 0)
	p, ok := before(context, s)
	switch {
	case ok:
		return p
	case version != "":
		p = s.vouched(version)
		p.Digest = take(problem, frameOnly, 0).parts[valuePart]
	case s.doubted != nil:
		p = s.print()
	default:
		// The survey that counts comes after the probes. Data that the objective loads on
		// first use is there by then, and its scratch space is in a known state.
		values, steady := probe(problem)
		if s = take(problem, proof, 0); !steady {
			s.doubt(ErrNoisy)
		}
		p = s.print()
		p.probes = values
	}
	p.Own, p.Digest, p.context = true, Sum(context, p.Digest, p.probes), context
	return p
}

// Names returns a digest of what code can learn of a problem beyond its identity
// and its published values: the names of its items, machines and the like.
func Names(p problems.Problem, info problems.Info) string {
	info.References = nil
	names := []any{fmt.Sprintf("%#v", info)}
	if v := reflect.Indirect(reflect.ValueOf(p)); v.Kind() == reflect.Struct && builtIn(p) != "" {
		for _, field := range v.Fields() {
			if field.Type() == reflect.TypeFor[[]string]() {
				names = append(names, fmt.Sprintf("%q", field))
			}
		}
	}
	return Sum(names...)
}
