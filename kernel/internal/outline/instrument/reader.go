package instrument

import (
	"crypto/sha256"
	"fmt"
	"go/ast"
	"go/scanner"
	"go/token"
	"path"
	"regexp"
	"slices"
	"strconv"

	"github.com/permlab/permlab/kernel/internal/outline"
)

// A reader works out what one piece of syntax is made of. It needs no types: the
// parser says which names are local, and any other is taken for a package-level one.
type reader struct {
	*file
	outline.Code
	pieces   []ast.Node // the piece, and the local types and constants that it uses
	captures []string
}

func (f *file) read(piece ast.Node) *reader {
	r := &reader{file: f, pieces: []ast.Node{piece}}
	hash := sha256.New()
	for i := 0; i < len(r.pieces); i++ {
		fmt.Fprintf(hash, "%q", f.words(r.pieces[i]))
		ast.Inspect(r.pieces[i], r.visit)
	}
	fmt.Fprint(hash, r.Uses) // the same text may stand for another import
	r.Digest = fmt.Sprintf("%x", hash.Sum(nil)[:16])
	return r
}

// words returns a node's tokens, without those that only its layout calls for.
func (f *file) words(node ast.Node) (words []string) {
	text := f.Text[f.tokens.Offset(node.Pos()):f.tokens.Offset(node.End())]
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(text)), text, nil, 0)
	for {
		_, tok, word := s.Scan()
		if tok == token.EOF {
			return words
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

func add[T comparable](list *[]T, x T) {
	if !slices.Contains(*list, x) {
		*list = append(*list, x)
	}
}

func (r *reader) inspect(nodes ...ast.Expr) {
	for _, n := range nodes {
		ast.Inspect(n, r.visit)
	}
}

func (r *reader) visit(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.FuncDecl:
		if n.Body == nil {
			r.Doubt = "is not written in Go"
		}
	case *ast.InterfaceType:
		for _, method := range n.Methods.List {
			for _, id := range method.Names {
				add(&r.Selectors, id.Name)
			}
		}
	case *ast.Field:
		r.inspect(n.Type)
		return false
	case *ast.CallExpr:
		if input, ok := r.namedInput(n); ok {
			add(&r.Inputs, input)
			r.inspect(n.Args...)
			return false
		}
	case *ast.SelectorExpr:
		r.selector(n)
		return false
	case *ast.Ident:
		r.identifier(n)
	}
	return true
}

func (r *reader) selector(n *ast.SelectorExpr) {
	add(&r.Selectors, n.Sel.Name)
	harmless, stopwatch := r.isHarmlessClock(n)
	if stopwatch != "" {
		add(&r.Stopwatches, stopwatch)
	}
	qualifier, ok := r.qualifier(n)
	switch {
	case !ok:
		r.Elapsed = r.Elapsed || n.Sel.Name == "Elapsed" && !harmless
		r.inspect(n.X)
	case harmless:
	case r.importsNamed(qualifier) == nil:
		add(&r.Uses, outline.Name{Qualifier: qualifier, Name: n.Sel.Name})
	default:
		for _, pkg := range r.importsNamed(qualifier) {
			add(&r.Uses, outline.Name{Package: pkg, Name: n.Sel.Name})
		}
	}
}

func (r *reader) identifier(id *ast.Ident) {
	if function, ok := r.parent[id].(*ast.FuncDecl); ok && function.Name == id || r.isOnlyAssigned(id) {
		return
	}
	if id.Obj == nil || id.Obj == r.syntax.Scope.Lookup(id.Name) {
		switch {
		case r.declared[id.Name]:
			add(&r.Uses, outline.Name{Package: r.Package.Path, Name: id.Name})
		case token.IsExported(id.Name):
			for _, pkg := range r.importsNamed(".") {
				add(&r.Uses, outline.Name{Package: pkg, Name: id.Name})
			}
		}
		return
	}
	declaredAt := id.Obj.Pos()
	if slices.ContainsFunc(r.pieces, func(piece ast.Node) bool { return encloses(piece, declaredAt) }) {
		return
	}
	switch id.Obj.Kind {
	case ast.Var:
		if !encloses(r.pieces[0], id.Pos()) {
			r.Doubt = "uses a local constant or type that is made from the variable " + id.Name
		} else {
			add(&r.captures, id.Name)
		}
	case ast.Con, ast.Typ:
		// A type parameter has no declaration of this kind; the literal tells its argument.
		if spec, ok := id.Obj.Decl.(ast.Spec); ok {
			r.pieces = append(r.pieces, r.parent[spec])
		}
	}
}

// qualifier returns p of p.Name, if p must be a package.
func (f *file) qualifier(n *ast.SelectorExpr) (name string, ok bool) {
	id, ok := n.X.(*ast.Ident)
	if !ok || id.Obj != nil || f.declared[id.Name] {
		return "", false
	}
	fromDotImport := token.IsExported(id.Name) && f.importsNamed(".") != nil && f.importsNamed(id.Name) == nil
	return id.Name, !fromDotImport && id.Name != "error"
}

var majorVersion = regexp.MustCompile(`[/.]v\d+$`)

// importsNamed returns the paths of the imports that have a name, or whose paths suggest it.
func (f *file) importsNamed(name string) (paths []string) {
	for _, spec := range f.syntax.Imports {
		pkg, _ := strconv.Unquote(spec.Path.Value) // the parser has checked it
		known := path.Base(majorVersion.ReplaceAllString(pkg, ""))
		if spec.Name != nil {
			known = spec.Name.Name
		}
		if known == name {
			paths = append(paths, pkg)
		}
	}
	return paths
}
