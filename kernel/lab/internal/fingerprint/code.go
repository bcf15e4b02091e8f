package fingerprint

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"go/token"
	"io"
	"io/fs"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/permlab/permlab/kernel/internal/outline"
)

// A symbol is a package-level name, or a method as "Type.Method".
type symbol struct{ pkg, name string }

func (sym symbol) String() string {
	pkg := strings.TrimSuffix(sym.pkg, "/v2")
	return pkg[strings.LastIndexByte(pkg, '/')+1:] + "." + sym.name
}

// outlineOf returns the outline of a package, if it has one that the survey may use.
func (s *survey) outlineOf(pkg string) *outline.Package {
	if s.purpose >= settingsOnly || s.purpose == witness && !isUsers(pkg) {
		return nil
	}
	return outline.Find(pkg)
}

// use adds a name and all that it reaches, and reports whether its meaning is
// known. Who is the user's code that mentions it, in words.
func (s *survey) use(sym symbol, who string) (known bool) {
	p := s.outlineOf(sym.pkg)
	if p == nil {
		return s.outside(sym, who)
	}
	if s.own = true; !s.first(sym) {
		return true
	}
	if v, ok := p.Variable(sym.name); ok {
		s.read[sym] = true
		s.follow(v.Type(), "its variable "+sym.name)
		w := s.newWalker()
		w.walk(v)
		s.parts["variable "+sym.pkg+"."+sym.name] = w.sum()
	}
	var digests []string
	for _, code := range p.Declarations[sym.name] {
		digests = append(digests, code.Digest)
		s.code(p, code, sym.name)
	}
	if slices.Sort(digests); digests != nil {
		s.parts[codePart+sym.pkg+"."+sym.name] = Sum(digests)
	}
	// A method runs only if some code names it: the user's, or that of a trusted package.
	for _, name := range p.Methods[sym.name] {
		method := symbol{sym.pkg, sym.name + "." + name}
		if s.selectors[name] || isCalledBack(name) {
			s.use(method, who)
		} else {
			s.waiting[name] = append(s.waiting[name], method)
		}
	}
	return true
}

// outside adds a name from a package without an outline.
func (s *survey) outside(sym symbol, who string) (known bool) {
	if !isPure(sym) {
		s.doubt(whyNotPure(sym, who))
		return false
	}
	switch {
	case sym == symbol{library + "gomea/search", "Session"}:
		s.session = true
	case isLibrary(sym.pkg):
		s.library = s.library || !isFixed(sym)
	case moduleOf(sym.pkg) != nil:
		s.parts[codePart+"of "+moduleOf(sym.pkg).Path] = moduleOf(sym.pkg).Version
	}
	return true
}

// code adds what a piece of code refers to.
func (s *survey) code(p *outline.Package, code outline.Code, who string) {
	if code.Doubt != "" {
		s.doubt(fmt.Errorf("%s %s", who, code.Doubt))
	}
	for _, name := range code.Uses {
		for _, pkg := range packagesOf(name) {
			s.use(symbol{pkg, name.Name}, who)
		}
	}
	for _, name := range code.Selectors {
		s.selector(name)
	}
	for _, input := range code.Inputs {
		digest, err := hashInput(input)
		if err != nil {
			s.doubt(fmt.Errorf("%s reads %s, which %w", who, input.Name, err))
		}
		s.inputs[input], s.parts[fmt.Sprint("input ", input)] = digest, digest
	}
	for _, name := range code.Stopwatches {
		s.stopwatches[symbol{p.Path, name}] = true
	}
	s.elapsed = s.elapsed || code.Elapsed
}

// packagesOf returns the paths of the packages that a name may be from.
func packagesOf(name outline.Name) (paths []string) {
	if name.Package != "" {
		return []string{name.Package}
	}
	for _, p := range outline.Packages() {
		if p.Name == name.Qualifier {
			paths = append(paths, p.Path)
		}
	}
	if paths == nil {
		return []string{"unknown/" + name.Qualifier}
	}
	return paths
}

func (s *survey) selector(name string) {
	if s.selectors[name] {
		return
	}
	s.selectors[name] = true
	for _, method := range s.waiting[name] {
		s.use(method, "")
	}
}

var qualifiedName = regexp.MustCompile(`([\pL\pN_./~%-]+)\.([\pL_][\pL\pN_]*)`)

// follow adds the code of every named type that t is made of. It seals those whose
// data is not the user's and is not known to stay the same.
func (s *survey) follow(t reflect.Type, who string) {
	if !s.first(t) {
		return
	}
	if pkg := t.PkgPath(); pkg != "" && t.Name() != "" {
		name, arguments, _ := strings.Cut(t.Name(), "[")
		for _, m := range qualifiedName.FindAllStringSubmatch(arguments, -1) {
			s.use(symbol{strings.ReplaceAll(m[1], "%2e", "."), m[2]}, who)
		}
		// The library's data is pure even where the functions that return it are not.
		// That leaves out the likes of lab.Run, whose methods read the store.
		if mayReadStore := strings.HasPrefix(pkg, library+"kernel/") && token.IsExported(name); isLibrary(pkg) && !mayReadStore {
			s.library = s.library || !isFixed(symbol{pkg, name})
			return
		}
		known := s.use(symbol{pkg, name}, who)
		if !isUsers(pkg) && s.outlineOf(pkg) == nil {
			if !known {
				s.sealed[t] = true
			}
			return
		}
		// A type that a function declares is in no outline.
		s.parts[codePart+shapeOf(t)] = ""
	}
	switch t.Kind() {
	case reflect.Struct:
		for f := range t.Fields() {
			s.follow(f.Type, who)
		}
	case reflect.Map:
		s.follow(t.Key(), who)
		s.follow(t.Elem(), who)
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Chan:
		s.follow(t.Elem(), who)
	}
}

// shapeOf returns a named type's name with what it is made of.
func shapeOf(t reflect.Type) string {
	shape := []any{typeName(t), t.Kind()}
	switch t.Kind() {
	case reflect.Struct:
		for f := range t.Fields() {
			shape = append(shape, f.Name, f.Anonymous, f.Tag, typeName(f.Type))
		}
	case reflect.Array:
		shape = append(shape, t.Len(), typeName(t.Elem()))
	case reflect.Map:
		shape = append(shape, typeName(t.Key()), typeName(t.Elem()))
	case reflect.Pointer, reflect.Slice:
		shape = append(shape, typeName(t.Elem()))
	}
	return Sum(shape...)
}

func hashInput(input outline.Input) (digest string, err error) {
	if !input.File {
		return Sum(os.LookupEnv(input.Name)), nil
	}
	info, err := os.Stat(input.Name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return "absent", nil
	case err == nil && !info.Mode().IsRegular():
		return "", errors.New("is no ordinary file")
	}
	h := sha256.New()
	f, err := os.Open(input.Name)
	if err == nil {
		defer f.Close()
		_, err = io.Copy(h, f)
	}
	if err != nil {
		return "", fmt.Errorf("cannot be read (%w)", err)
	}
	return fmt.Sprintf("%x", h.Sum(nil)), nil
}
