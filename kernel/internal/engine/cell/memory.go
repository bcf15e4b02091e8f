package cell

import (
	"cmp"
	"fmt"
	"go/parser"
	"go/token"
	"maps"
	"slices"
	"strings"

	"github.com/permlab/permlab/kernel/internal/engine/workspace"
)

// Memory is what earlier cells have declared. Its methods return a changed copy,
// so that a cell that fails leaves no mark. The zero value is empty.
type Memory struct {
	imports      []Import
	declarations []declaration
}

// With adds a cell's declarations, each in place of any of its kind and name.
func (m Memory) With(c Code) Memory {
	m = m.without(c)
	m.imports = append(m.imports, c.Imports...)
	m.declarations = append(m.declarations, c.declarations...)
	// GoNB sorts by name, which decides the order in which variables are initialised.
	slices.SortStableFunc(m.declarations, func(a, b declaration) int {
		return cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(a.key(), b.key()))
	})
	return m
}

func (d declaration) key() string {
	if len(d.names) == 0 {
		return "_"
	}
	return d.names[0].key
}

func (m Memory) without(c Code) Memory {
	m.imports = slices.DeleteFunc(slices.Clone(m.imports), func(old Import) bool {
		return slices.ContainsFunc(c.Imports, func(i Import) bool { return i == old || i.Name == old.Name && !i.nameless() })
	})
	m.declarations = slices.Clone(m.declarations)
	for _, d := range c.declarations {
		if d.names == nil {
			m.declarations = slices.DeleteFunc(m.declarations, func(old declaration) bool { return old.names == nil && old.text == d.text })
		}
		for _, n := range d.names {
			m.drop(func(kind token.Token, key string) bool { return kind == d.kind && key == n.key })
		}
	}
	return m
}

func (i Import) nameless() bool { return i.Name == "_" || i.Name == "." }

// drop forgets the first name that matches. Where others share its declaration,
// it becomes a blank, so that they keep their values.
func (m *Memory) drop(match func(kind token.Token, key string) bool) bool {
	for i, d := range m.declarations {
		at := slices.IndexFunc(d.names, func(n name) bool { return match(d.kind, n.key) })
		if at < 0 {
			continue
		}
		if len(d.names) == 1 || d.tuple {
			m.declarations = slices.Delete(m.declarations, i, i+1)
			return true
		}
		d.text = rename(d.text, d.names[at], "_")
		d.names = slices.Delete(slices.Clone(d.names), at, at+1)
		m.declarations[i] = d
		return true
	}
	return false
}

// Remove forgets whatever List calls key, and reports whether there was any.
func (m Memory) Remove(key string) (Memory, bool) {
	before := len(m.imports)
	m = m.without(Code{Imports: []Import{{Name: key}}})
	found := m.drop(func(_ token.Token, k string) bool { return k == key })
	return m, found || len(m.imports) < before
}

// List returns a line for each name, as in "func cost".
func (m Memory) List() []string {
	var lines []string
	for _, i := range m.imports {
		lines = append(lines, fmt.Sprintf("import %s %q", i.Name, i.Path))
	}
	for _, d := range m.declarations {
		for _, n := range d.names {
			lines = append(lines, d.kind.String()+" "+n.key)
		}
	}
	return lines
}

// Program returns the whole program of c, a cell that m already has.
func (m Memory) Program(c Code, index workspace.Index) string {
	main := "func main() { flag.Parse() }\n"
	if c.main != nil {
		main = c.main.head + c.main.text + "\n"
	}
	body := m.body() + main
	return m.header(body, "", nil, index) + body
}

func (m Memory) body() string {
	var b strings.Builder
	for _, d := range m.declarations {
		b.WriteString(d.head + d.text + "\n\n")
	}
	return b.String()
}

// header returns the package clause and the imports that body needs, on one line.
// The declarations of another file, and the body's own imports, need none.
func (m Memory) header(body, other string, own []Import, index workspace.Index) string {
	// What does not parse is the compiler's to report.
	f, _ := parser.ParseFile(token.NewFileSet(), "", "package main\n"+body+"\n"+other, parser.AllErrors)
	used := workspace.Qualifiers(f)
	for _, i := range own {
		delete(used, cmp.Or(i.Name, index.Name(i.Path)))
	}
	header := "package main"
	for _, i := range m.imports {
		if used[i.Name] != nil || i.nameless() {
			header += fmt.Sprintf("; import %s %q", i.Name, i.Path)
			delete(used, i.Name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(used)) {
		if path := index.Find(name, used[name]); path != "" {
			header += fmt.Sprintf("; import %q", path)
		}
	}
	return header + "\n"
}

// Draft returns a cell that is being typed, and need not parse, as two files: the
// cell, one line lower than in the notebook, and the earlier declarations.
func (m Memory) Draft(c Cell, index workspace.Index) (current, earlier string) {
	code, _ := c.Parse()
	m = m.without(code)
	body := m.body()
	return m.header(c.code, body, code.Imports, index) + c.code, m.header(body, c.code, nil, index) + body
}
