package fingerprint

import (
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"maps"
	"path/filepath"
	"slices"
	"strings"
)

// An index finds a package's declarations.
type index struct {
	files []*file
	// decls holds the declaration of each name; for a type, its methods too.
	decls map[string][]declaration
}

type file struct {
	pkg    string
	syntax *ast.File
	tokens *token.File
	text   []byte
}

type declaration struct {
	file     *file
	node     ast.Node
	variable bool
}

func (p *program) indexOf(path string) (*index, error) {
	q := p.Packages[path]
	if q.index != nil {
		return q.index, nil
	}
	x := &index{decls: map[string][]declaration{}}
	for _, name := range slices.Sorted(maps.Keys(q.Files)) {
		syntax, err := parser.ParseFile(p.fset, filepath.Join(q.Dir, name), q.Files[name], 0)
		if err != nil {
			return nil, err
		}
		f := &file{path, syntax, p.fset.File(syntax.FileStart), q.Files[name]}
		x.files = append(x.files, f)
		for _, d := range syntax.Decls {
			x.add(f, d)
		}
	}
	q.index = x
	return x, nil
}

func (x *index) add(f *file, d ast.Decl) {
	put := func(name string, node ast.Node, variable bool) {
		if name != "_" {
			x.decls[name] = append(x.decls[name], declaration{f, node, variable})
		}
	}
	switch d := d.(type) {
	case *ast.FuncDecl:
		if d.Recv == nil {
			put(d.Name.Name, d, false)
			return
		}
		for n := range ast.Preorder(d.Recv.List[0].Type) {
			if receiver, ok := n.(*ast.Ident); ok {
				put(receiver.Name, d, false)
				break
			}
		}
	case *ast.GenDecl:
		for _, spec := range d.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				put(spec.Name.Name, spec, false)
				// Methods may be declared on an alias.
				if target, ok := spec.Type.(*ast.Ident); ok && spec.Assign.IsValid() {
					put(target.Name, spec, false)
				}
			case *ast.ValueSpec:
				for _, name := range spec.Names {
					if d.Tok == token.CONST && dependsOnPlace(spec) {
						put(name.Name, d, false)
					} else {
						put(name.Name, spec, d.Tok == token.VAR)
					}
				}
			}
		}
	}
}

// dependsOnPlace reports whether a constant's value depends on its group.
func dependsOnPlace(spec *ast.ValueSpec) bool {
	for n := range ast.Preorder(spec) {
		if id, ok := n.(*ast.Ident); ok && id.Name == "iota" {
			return true
		}
	}
	return spec.Values == nil
}

// digest hashes a node's tokens, so that layout and comments do not count.
func (f *file) digest(node ast.Node) string {
	text := f.text[f.tokens.Offset(node.Pos()):f.tokens.Offset(node.End())]
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(text)), text, nil, 0)
	var words []string
	for {
		_, tok, word := s.Scan()
		if tok == token.EOF {
			return Sum(strings.Join(words, "\x00"))
		}
		if word == "" || tok == token.SEMICOLON {
			word = tok.String()
		}
		if last := len(words) - 1; (tok == token.RBRACE || tok == token.RPAREN) && (words[last] == ";" || words[last] == ",") {
			words = words[:last]
		}
		words = append(words, word)
	}
}
