package fingerprint

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"reflect"
	"regexp"
	"runtime/debug"
	"strings"
)

// A survey gathers the parts of one value's identity.
type survey struct {
	parts   parts
	own     bool
	doubted error

	visited          map[any]bool // types, symbols and syntax nodes
	texts            map[string]bool
	opens, reads     bool // the code opens files itself; it may read files or the environment
	readsUnnamedFile bool
}

// A symbol is a package-level name.
type symbol struct{ pkg, name string }

func take(value any) (s *survey) {
	s = &survey{parts: parts{}, visited: map[any]bool{}, texts: map[string]bool{}}
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if failure := recover(); failure != nil {
			s.doubt(fmt.Errorf("its data could not be read (%v)", failure))
		}
	}()
	v := reflect.ValueOf(value)
	if v.Kind() == reflect.Pointer && !v.IsNil() && isLibrary(v.Type().Elem().PkgPath()) {
		v = v.Elem() // &gomea.PGOMEA{} is gomea.PGOMEA{}
	}
	w := s.newWalker()
	w.dynamic(v)
	s.parts["value"] = w.sum()
	s.outside()
	return s
}

func (s *survey) doubt(err error) {
	if s.own = true; s.doubted == nil {
		s.doubted = err
	}
}

// first reports whether the survey meets thing for the first time.
func (s *survey) first(thing any) bool {
	seen := s.visited[thing]
	s.visited[thing] = true
	return !seen
}

var qualifiedName = regexp.MustCompile(`([\pL\pN_./~%-]+)\.([\pL_][\pL\pN_]*)`)

// typesIn adds the code of each type that a type's full name mentions.
func (s *survey) typesIn(name string) {
	for _, m := range qualifiedName.FindAllStringSubmatch(name, -1) {
		if pkg := strings.ReplaceAll(m[1], "%2e", "."); isForeign(pkg) {
			s.symbol(symbol{pkg, m[2]})
		}
	}
}

// global adds the present value of a package-level variable, and reports whether
// the program has it: the linker drops those that no live code uses.
func (s *survey) global(sym symbol) bool {
	b, err := self()
	if err != nil {
		s.doubt(err)
		return false
	}
	v, typeName, ok := b.global(sym)
	if ok {
		s.typesIn(typeName)
		w := s.newWalker()
		w.walk(v)
		s.parts["var "+sym.pkg+"."+sym.name] = w.sum()
	}
	return ok
}

// text notes a string that could name a file or an environment variable.
func (s *survey) text(text string) {
	if text != "" && len(text) < 1024 && len(s.texts) < 10000 {
		s.texts[text] = true
	}
}

// outside adds what the code may read while it runs.
func (s *survey) outside() {
	if !s.reads {
		return
	}
	s.readsUnnamedFile = s.opens
	for text := range s.texts {
		if value, ok := os.LookupEnv(text); ok {
			s.parts["env "+text] = value
		}
		if info, err := os.Stat(text); err == nil && info.Mode().IsRegular() {
			s.parts["file "+text], s.readsUnnamedFile = hashFile(text), false
		}
	}
}

func isOutside(part string) bool {
	return strings.HasPrefix(part, "file ") || strings.HasPrefix(part, "env ")
}

func hashFile(path string) string {
	f, err := os.Open(path)
	if err != nil {
		return "unreadable"
	}
	defer f.Close()
	h := sha256.New()
	if _, err := io.Copy(h, f); err != nil {
		return "unreadable"
	}
	return fmt.Sprintf("%x", h.Sum(nil))
}
