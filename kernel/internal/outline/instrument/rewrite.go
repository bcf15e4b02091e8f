package instrument

import (
	"bytes"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"slices"
	"strings"

	"github.com/permlab/permlab/kernel/internal/outline"
)

// A Source is a Go file.
type Source struct {
	Path string // absolute
	Text []byte
}

// A builder gathers a package's outline.
type builder struct {
	outline.Package
	declared             map[string]bool // every package-level name
	variables, receivers []string
}

// A file is a parsed Source.
type file struct {
	Source
	*builder
	syntax *ast.File
	tokens *token.File
	parent map[ast.Node]ast.Node
	// mentions holds the identifiers that stand for each declared thing, by the place of its name.
	mentions map[token.Pos][]*ast.Ident
}

// Rewrite returns the outline of a package, and the files to compile in place of
// its sources. Every statement keeps its file name and line.
func Rewrite(path, library string, sources []Source) (*outline.Package, [][]byte, error) {
	b := &builder{declared: map[string]bool{}, Package: outline.Package{
		Path: path, Library: library, Declarations: map[string][]outline.Code{}, Methods: map[string][]string{},
	}}
	var files []*file
	for _, s := range sources {
		f, err := b.parse(s)
		if err != nil {
			return nil, nil, err
		}
		files = append(files, f)
	}
	texts := [][]byte{nil} // the registration goes first, so that it runs before the user's initialisers
	for _, f := range files {
		for _, d := range f.syntax.Decls {
			f.declare(d)
		}
		texts = append(texts, f.withAnswers())
	}
	var err error
	texts[0], err = b.registration()
	return &b.Package, texts, err
}

func (b *builder) parse(s Source) (*file, error) {
	s.Text = bytes.TrimPrefix(s.Text, []byte("\uFEFF"))
	set := token.NewFileSet()
	// Without a folder, the parser leaves the names in line directives as they are.
	syntax, err := parser.ParseFile(set, filepath.Base(s.Path), s.Text, 0)
	if err != nil {
		return nil, err
	}
	f := &file{
		Source: s, builder: b, syntax: syntax, tokens: set.File(syntax.FileStart),
		parent: map[ast.Node]ast.Node{}, mentions: map[token.Pos][]*ast.Ident{},
	}
	ast.PreorderStack(syntax, nil, func(n ast.Node, stack []ast.Node) bool {
		if len(stack) > 0 {
			f.parent[n] = stack[len(stack)-1]
		}
		if id, ok := n.(*ast.Ident); ok && id.Obj != nil && id.Obj.Pos() != id.Pos() {
			f.mentions[id.Obj.Pos()] = append(f.mentions[id.Obj.Pos()], id)
		}
		return true
	})
	b.Name = syntax.Name.Name
	for name := range syntax.Scope.Objects {
		b.declared[name] = true
	}
	return f, nil
}

func (f *file) declare(d ast.Decl) {
	put := func(name string, code outline.Code) { f.Declarations[name] = append(f.Declarations[name], code) }
	switch d := d.(type) {
	case *ast.FuncDecl:
		if d.Recv != nil {
			f.Methods[receiverOf(d)] = append(f.Methods[receiverOf(d)], d.Name.Name)
		}
		if name := nameOf(d); name != "main" && name != "init" {
			put(name, f.read(d).Code)
		}
	case *ast.GenDecl:
		for _, spec := range d.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				put(spec.Name.Name, f.read(spec).Code)
				if spec.Assign.IsValid() {
					// Methods that are declared on an alias belong to its target.
					put(firstName(spec.Type), outline.Code{Uses: []outline.Name{{Package: f.Package.Path, Name: spec.Name.Name}}})
				}
				if canBeReceiver(spec) {
					f.receivers = append(f.receivers, spec.Name.Name)
				}
			case *ast.ValueSpec:
				for _, name := range spec.Names {
					switch {
					case name.Name == "_":
					case d.Tok == token.VAR:
						f.variables = append(f.variables, name.Name)
					case dependsOnGroup(spec):
						put(name.Name, f.read(d).Code)
					default:
						put(name.Name, f.read(spec).Code)
					}
				}
			}
		}
	}
}

// firstName returns T of a type such as *T or T[K], and "" for one that starts otherwise.
func firstName(t ast.Expr) string {
	for {
		switch e := t.(type) {
		case *ast.Ident:
			return e.Name
		case *ast.StarExpr:
			t = e.X
		case *ast.ParenExpr:
			t = e.X
		case *ast.IndexExpr:
			t = e.X
		case *ast.IndexListExpr:
			t = e.X
		default:
			return ""
		}
	}
}

func receiverOf(d *ast.FuncDecl) string {
	if len(d.Recv.List) == 0 {
		return ""
	}
	return firstName(d.Recv.List[0].Type)
}

func nameOf(d *ast.FuncDecl) string {
	if d.Recv == nil {
		return d.Name.Name
	}
	return receiverOf(d) + "." + d.Name.Name
}

// canBeReceiver reports whether (*T)(nil) is sure to compile. It does not for a
// generic type, or for an interface that embeds a constraint.
func canBeReceiver(spec *ast.TypeSpec) bool {
	if spec.Name.Name == "_" || spec.TypeParams != nil || spec.Assign.IsValid() {
		return false
	}
	switch t := spec.Type.(type) {
	case *ast.InterfaceType:
		return !slices.ContainsFunc(t.Methods.List, func(f *ast.Field) bool { return f.Names == nil })
	case *ast.StructType, *ast.ArrayType, *ast.MapType, *ast.FuncType:
		return true
	case *ast.Ident:
		return t.Obj == nil && slices.Contains([]string{"int", "int32", "int64", "uint64", "float32", "float64", "string"}, t.Name)
	}
	return false
}

// dependsOnGroup reports whether a constant's value comes from its place among others.
func dependsOnGroup(spec *ast.ValueSpec) bool {
	for n := range ast.Preorder(spec) {
		if id, ok := n.(*ast.Ident); ok && id.Name == "iota" {
			return true
		}
	}
	return spec.Values == nil
}

// registration returns the file that puts the package in the hub. The variables
// are behind a method that nothing names, so their order of initialisation stays.
func (b *builder) registration() ([]byte, error) {
	text, err := json.Marshal(b.Package)
	entries := func(format string, names []string) string {
		var all strings.Builder
		for _, name := range names {
			fmt.Fprintf(&all, format, name)
		}
		return all.String()
	}
	return fmt.Appendf(nil, registrationFile, b.Name, outline.HubSymbol, text,
		entries("%q: &%[1]s, ", b.variables), entries("%q: (*%[1]s)(nil), ", b.receivers), b.Path), err
}

// The hub's type repeats the one in package outline. The file keeps to Go 1.0,
// since it is compiled at the language version of the user's module.
const registrationFile = `package %s

import _permlabUnsafe "unsafe"

//go:linkname _permlabHub %s
var _permlabHub struct {
	asking   bool
	tell     func(string, int, []interface{})
	packages []interface{}
}

type _permlabPackage struct{}

func (_permlabPackage) Outline() string                   { return %q }
func (_permlabPackage) Variables() map[string]interface{} { return map[string]interface{}{%s} }
func (_permlabPackage) Receivers() map[string]interface{} { return map[string]interface{}{%s} }

var _ = func() bool {
	_permlabHub.packages = append(_permlabHub.packages, _permlabPackage{})
	return true
}()

// The detour through an integer keeps the variables from escaping to the heap.
//
//go:noinline
//go:nocheckptr
func _permlabTell(literal int, captured ...interface{}) {
	hidden := uintptr(_permlabUnsafe.Pointer(&captured))
	_permlabHub.tell(%q, literal, **(**[]interface{})(_permlabUnsafe.Pointer(&hidden)))
}
`
