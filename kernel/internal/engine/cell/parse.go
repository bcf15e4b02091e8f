package cell

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"strconv"
	"strings"
)

// A declaration is a function, a type, one line of a var block, or a whole const
// block, whose lines depend on each other.
type declaration struct {
	kind  token.Token
	head  string // what precedes text: a keyword and a line directive
	text  string
	names []name
	tuple bool // its names come from one call, and go together
}

// A name is one that a declaration defines. A method's key is Type~Method.
type name struct {
	key    string
	offset int // in the declaration's text
}

// An Import is an import line. Name is its alias, or "" until the package's own is known.
type Import struct{ Name, Path string }

// Code is the Go in one cell.
type Code struct {
	Imports      []Import
	declarations []declaration
	main         *declaration
}

// HasMain reports whether the cell has statements to run.
func (c Code) HasMain() bool { return c.main != nil }

// Parse reads the cell's Go. With an error, it still returns what it understood.
func (c Cell) Parse() (Code, error) {
	header := fmt.Sprintf("package main\n//line %s:1:1\n", c.Name)
	source := header + c.code
	fset := token.NewFileSet()
	f, err := parser.ParseFile(fset, "", source, parser.SkipObjectResolution|parser.ParseComments)
	offset := fset.File(f.FileStart).Offset
	cut := func(kind token.Token, keyword string, n ast.Node, ids ...*ast.Ident) declaration {
		at, start := fset.Position(n.Pos()), offset(n.Pos())
		d := declaration{kind: kind, text: source[start:max(start, offset(n.End()))]}
		d.head = fmt.Sprintf("%s/*line %s:%d:%d*/", keyword, c.Name, at.Line, at.Column)
		for _, id := range ids {
			if id.Name != "_" {
				d.names = append(d.names, name{id.Name, offset(id.Pos()) - start})
			}
		}
		return d
	}
	var code Code
	for _, decl := range f.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			d := cut(token.FUNC, "", decl, decl.Name)
			if decl.Doc != nil && offset(decl.Doc.End()) > len(header) { // for hover help, and for directives such as go:noinline
				d.head = source[max(len(header), offset(decl.Doc.Pos())):offset(decl.Doc.End())] + "\n" + d.head
			}
			switch {
			case d.names == nil:
			case decl.Recv != nil && len(decl.Recv.List) > 0:
				d.names[0].key = receiver(decl.Recv.List[0].Type) + "~" + decl.Name.Name
			case decl.Name.Name == "main":
				code.main = &d
				continue
			case strings.HasPrefix(decl.Name.Name, "init_"): // GoNB's way to have several init functions
				d.text = rename(d.text, d.names[0], "init")
			}
			code.declarations = append(code.declarations, d)
		case *ast.GenDecl:
			var constants []*ast.Ident
			for _, spec := range decl.Specs {
				switch spec := spec.(type) {
				case *ast.ImportSpec:
					var i Import
					if i.Path, _ = strconv.Unquote(spec.Path.Value); spec.Name != nil {
						i.Name = spec.Name.Name
					}
					code.Imports = append(code.Imports, i)
				case *ast.TypeSpec:
					code.declarations = append(code.declarations, cut(token.TYPE, "type ", spec, spec.Name))
				case *ast.ValueSpec:
					if decl.Tok == token.CONST {
						constants = append(constants, spec.Names...)
						continue
					}
					d := cut(token.VAR, "var ", spec, spec.Names...)
					d.tuple = len(spec.Values) == 1
					code.declarations = append(code.declarations, d)
				}
			}
			if constants != nil {
				code.declarations = append(code.declarations, cut(token.CONST, "", decl, constants...))
			}
		}
	}
	return code, err
}

// receiver returns the name of a receiver's type.
func receiver(e ast.Expr) (name string) {
	ast.Inspect(e, func(n ast.Node) bool {
		if id, ok := n.(*ast.Ident); ok && name == "" {
			name = id.Name
		}
		return name == ""
	})
	return name
}

// rename puts a word that is no longer in a name's place, so that columns stay.
func rename(text string, n name, word string) string {
	return text[:n.offset] + word + strings.Repeat(" ", len(n.key)-len(word)) + text[n.offset+len(n.key):]
}
