package fingerprint

import (
	"errors"
	"fmt"
	"go/ast"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/permlab/permlab/problems"
)

// A literal is the source of a closure.
type literal struct {
	digest, pkg string
	free        []string // the local variables that it captures
	outerLines  []int    // where the functions around it start
}

// literal adds the function literal that starts on a line and has a number of
// parameters and results. Its digest is empty if it is not the user's code.
func (s *survey) literal(filename string, line, arity int) (literal, error) {
	if isTrusted(filename) {
		return literal{}, nil
	}
	p, err := source()
	if err != nil {
		return literal{}, err
	}
	if l, err := s.literalIn(p, "main", filename, line, arity); l.digest != "" || err != nil {
		return l, err
	}
	if err := p.list(); err != nil {
		return literal{}, err
	}
	for path, q := range p.Packages {
		if filepath.ToSlash(q.Dir) != filepath.ToSlash(filepath.Dir(filename)) {
			continue
		}
		if q.Files == nil {
			s.whole(p, path)
			return literal{}, nil
		}
		if l, err := s.literalIn(p, path, filename, line, arity); l.digest != "" || err != nil {
			return l, err
		}
	}
	return literal{}, fmt.Errorf("the source of the function at %s:%d cannot be found", filepath.Base(filename), line)
}

// isTrusted reports whether a file is part of Go or of the library.
func isTrusted(filename string) bool {
	// beside reports whether the file is in a folder next to a function's own.
	beside := func(function any, own, folder string) bool {
		_, file := describe(reflect.ValueOf(function).Pointer())
		root := strings.LastIndex(file, own)
		return root > 0 && strings.HasPrefix(filename, file[:root]+folder) && !strings.HasSuffix(filename, "_test.go")
	}
	return beside(strings.Fields, "/strings/", "/") ||
		beside(problems.Inverse, "/problems/", "/problems/") || beside(problems.Inverse, "/problems/", "/gomea/")
}

func (s *survey) literalIn(p *program, pkg, filename string, line, arity int) (l literal, err error) {
	x, err := p.indexOf(pkg)
	if err != nil {
		return literal{}, err
	}
	for _, f := range x.files {
		for _, d := range f.syntax.Decls {
			for n := range ast.Preorder(d) {
				lit, ok := n.(*ast.FuncLit)
				if !ok || lit.Type.Params.NumFields()+lit.Type.Results.NumFields() != arity {
					continue
				}
				if at := p.fset.Position(lit.Pos()); at.Line != line || !sameFile(at.Filename, filename) {
					continue
				}
				if isGeneric(d) {
					return literal{}, errors.New("one of its functions was made by generic code")
				}
				digest := s.code(p, f, lit)
				if l.digest != "" && l.digest != digest {
					return literal{}, fmt.Errorf("several functions start at %s:%d; give each its own line", filepath.Base(filename), line)
				}
				l = literal{digest, pkg, freeVariables(f, lit), p.linesAround(d, lit)}
			}
		}
	}
	return l, nil
}

// sameFile compares the parser's name for a file with the compiler's, which
// leaves a relative name in a line directive as it is.
func sameFile(parsed, compiled string) bool {
	if parsed = filepath.ToSlash(parsed); parsed == compiled || strings.HasSuffix(parsed, "/"+strings.TrimPrefix(compiled, "./")) {
		return true
	}
	a, _ := filepath.EvalSymlinks(parsed)
	b, _ := filepath.EvalSymlinks(compiled)
	return a != "" && a == b
}

func isGeneric(d ast.Decl) bool {
	f, ok := d.(*ast.FuncDecl)
	if ok && f.Recv != nil {
		for n := range ast.Preorder(f.Recv) {
			switch n.(type) {
			case *ast.IndexExpr, *ast.IndexListExpr:
				return true
			}
		}
	}
	return ok && f.Type.TypeParams != nil
}

func freeVariables(f *file, lit *ast.FuncLit) (names []string) {
	for n := range ast.Preorder(lit) {
		id, ok := n.(*ast.Ident)
		if ok && id.Obj != nil && id.Obj.Kind == ast.Var && !encloses(lit, id.Obj.Pos()) &&
			id.Obj != f.syntax.Scope.Lookup(id.Name) && !slices.Contains(names, id.Name) {
			names = append(names, id.Name)
		}
	}
	return names
}

func (p *program) linesAround(d ast.Decl, lit *ast.FuncLit) (lines []int) {
	for n := range ast.Preorder(d) {
		switch n.(type) {
		case *ast.FuncDecl, *ast.FuncLit:
			if n != lit && encloses(n, lit.Pos()) {
				lines = append(lines, p.fset.Position(n.Pos()).Line)
			}
		}
	}
	return lines
}
