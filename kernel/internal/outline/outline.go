// Package outline lets a running cell see its own code.
//
// When a cell is built, package instrument adds an outline to each package that
// is neither Go's nor the library's: what each declaration is made of, where the
// variables are, and a way to ask a function literal what it has captured. All of
// that is ordinary Go, so nothing depends on how the compiler lays a program out.
package outline

import (
	"encoding/json"
	"reflect"
	"sync"
	_ "unsafe" // for go:linkname
)

// A Package is the outline of one package.
type Package struct {
	Path, Name string
	// Library is a digest of the library's problems and algorithms.
	Library string
	// Declarations holds the code of each constant, type and function by its name,
	// and of each method as "Type.Method". A variable has a value instead.
	Declarations map[string][]Code
	// Methods holds the names of each type's methods.
	Methods map[string][]string
	// Literals holds the function literals that can outlive their statement.
	Literals []Literal

	// Variables holds a pointer to each variable, and Receivers a nil pointer to
	// each type that a method value can be bound to.
	Variables, Receivers map[string]any `json:"-"`
}

// Code says what a piece of source is made of. It comes from syntax alone, so it
// may list too much, but never too little.
type Code struct {
	// Digest is a hash of the tokens, without comments and layout.
	Digest string
	// Uses holds the package-level names that it mentions, but for variables that
	// it only assigns to.
	Uses []Name `json:",omitempty"`
	// Selectors holds each name that follows a dot or is a method of an interface.
	Selectors []string `json:",omitempty"`
	// Inputs holds the files and environment variables that it reads by a constant
	// name. The functions that read them are not among Uses for that.
	Inputs []Input `json:",omitempty"`
	// Stopwatches holds the variables to which it assigns a reading of the clock.
	// Such readings, and those that it only prints, are not among Uses.
	Stopwatches []string `json:",omitempty"`
	// Elapsed is true if it does anything else with a method of that name.
	Elapsed bool `json:",omitempty"`
	// Doubt says what hides its meaning, if something does.
	Doubt string `json:",omitempty"`
}

// A Name is a package-level name. If the package's path could not be told from
// the imports, Package is empty and Qualifier is the name that the source gives it.
type Name struct {
	Package   string `json:",omitempty"`
	Qualifier string `json:",omitempty"`
	Name      string
}

// An Input is a file or an environment variable.
type Input struct {
	File bool
	Name string
}

// A Literal is a function literal.
type Literal struct {
	Code
	// File and Line say where it starts, as a stack trace does.
	File string
	Line int
	// Within is the declaration around it.
	Within string
	// Captures holds the names of the local variables that it reads.
	Captures []string `json:",omitempty"`
}

// HubSymbol is the linker's name for the hub. A user's package need not import
// the library, so each declares the hub for itself, and the linker makes them one.
const HubSymbol = "permlab.outlines"

// hub has no initialiser, since other packages may be initialised before this one.
//
//go:linkname hub permlab.outlines
var hub struct {
	asking   bool
	tell     func(pkg string, literal int, captured []any)
	packages []any
}

// registered is what an instrumented package puts in the hub.
type registered interface {
	Outline() string
	Variables() map[string]any
	Receivers() map[string]any
}

var (
	mu      sync.Mutex
	decoded []*Package
)

// Packages returns the outlines in this program: none, unless it was built as a cell.
func Packages() []*Package {
	mu.Lock()
	defer mu.Unlock()
	for _, r := range hub.packages[len(decoded):] {
		p := new(Package)
		if r, ok := r.(registered); ok {
			if json.Unmarshal([]byte(r.Outline()), p) == nil {
				p.Variables, p.Receivers = r.Variables(), r.Receivers()
			}
		}
		decoded = append(decoded, p)
	}
	return decoded
}

// Find returns the outline of the package with a path, or nil.
func Find(path string) *Package {
	for _, p := range Packages() {
		if p.Path == path {
			return p
		}
	}
	return nil
}

// Variable returns the package's variable of that name, if it has one.
func (p *Package) Variable(name string) (v reflect.Value, ok bool) {
	pointer, ok := p.Variables[name]
	if ok {
		v = reflect.ValueOf(pointer).Elem()
	}
	return v, ok
}
