package instrument

import (
	"go/ast"
	"go/token"
	"slices"
	"strconv"
	"strings"

	"github.com/permlab/permlab/kernel/internal/outline"
)

// This file knows the few shapes of code that are safe although their parts are
// not. Whatever has another shape is judged by its parts.

// standardCall returns the import path and the name of a call such as os.Getenv(x).
func (f *file) standardCall(call *ast.CallExpr) (pkg, name string) {
	if function, ok := call.Fun.(*ast.SelectorExpr); ok {
		if qualifier, ok := f.qualifier(function); ok {
			if paths := f.importsNamed(qualifier); len(paths) == 1 {
				return paths[0], function.Sel.Name
			}
		}
	}
	return "", ""
}

// selected returns Name of a call x.Name(…), or "".
func selected(call *ast.CallExpr) string {
	if function, ok := call.Fun.(*ast.SelectorExpr); ok {
		return function.Sel.Name
	}
	return ""
}

// namedInput returns the file or variable that a call reads, if a constant names it.
func (f *file) namedInput(call *ast.CallExpr) (input outline.Input, ok bool) {
	pkg, name := f.standardCall(call)
	if pkg != "os" || len(call.Args) != 1 || !slices.Contains([]string{"ReadFile", "Getenv", "LookupEnv"}, name) {
		return input, false
	}
	argument := call.Args[0]
	if id, ok := argument.(*ast.Ident); ok && id.Obj != nil && id.Obj.Kind == ast.Con {
		if spec, ok := id.Obj.Decl.(*ast.ValueSpec); ok && len(spec.Names) == 1 && len(spec.Values) == 1 {
			argument = spec.Values[0]
		}
	}
	literal, ok := argument.(*ast.BasicLit)
	if !ok || literal.Kind != token.STRING {
		return input, false
	}
	text, err := strconv.Unquote(literal.Value)
	return outline.Input{File: name == "ReadFile", Name: text}, err == nil
}

// isOnlyAssigned reports whether a mention of a variable lets its value go nowhere
// but into that variable: x++, x = e, x += e, or x = append(x, e).
func (f *file) isOnlyAssigned(id *ast.Ident) bool {
	switch parent := f.parent[id].(type) {
	case *ast.IncDecStmt:
		return true
	case *ast.AssignStmt:
		return assigned(parent) == id
	case *ast.CallExpr:
		statement, ok := f.parent[parent].(*ast.AssignStmt)
		if !ok || !f.isAppend(parent) || parent.Args[0] != id {
			return false
		}
		target := assigned(statement)
		return target != nil && target.Name == id.Name
	}
	return false
}

// assigned returns x of a statement x = e or x += e, or nil.
func assigned(s *ast.AssignStmt) *ast.Ident {
	if s.Tok == token.DEFINE || len(s.Lhs) != 1 {
		return nil
	}
	id, _ := s.Lhs[0].(*ast.Ident)
	return id
}

func (f *file) isAppend(call *ast.CallExpr) bool {
	id, ok := call.Fun.(*ast.Ident)
	return ok && id.Name == "append" && id.Obj == nil && !f.declared[id.Name] && len(call.Args) > 0
}

// isHarmlessClock reports whether a selector is a reading of the clock that cannot
// reach a result. That is so in
//
//	start := time.Now()                      // if start only ever goes to time.Since
//	fmt.Println(time.Since(start).Seconds()) // or s.Elapsed()
//	spent += time.Since(start)               // if no code reads the stopwatch, spent
func (f *file) isHarmlessClock(selector *ast.SelectorExpr) (harmless bool, stopwatch string) {
	call, ok := f.parent[selector].(*ast.CallExpr)
	if !ok || call.Fun != selector {
		return false, ""
	}
	switch pkg, name := f.standardCall(call); {
	case pkg == "time" && name == "Now":
		return f.startsStopwatch(call), ""
	case pkg == "time" && name == "Since", pkg == "" && selector.Sel.Name == "Elapsed":
	default:
		return false, ""
	}
	// Go past the duration's own methods.
	var reading ast.Node = call
	for {
		method, ok := f.parent[reading].(*ast.SelectorExpr)
		if !ok {
			break
		}
		reading = f.parent[method]
		if call, ok := reading.(*ast.CallExpr); !ok || call.Fun != method {
			return false, ""
		}
	}
	switch parent := f.parent[reading].(type) {
	case *ast.CallExpr:
		pkg, name := f.standardCall(parent)
		_, isStatement := f.parent[parent].(*ast.ExprStmt)
		return isStatement && (pkg == "fmt" || pkg == "log") && strings.HasPrefix(name, "Print"), ""
	case *ast.AssignStmt:
		if target := assigned(parent); target != nil && f.outlivesCall(target) {
			return true, target.Name
		}
	}
	return false, ""
}

func (f *file) startsStopwatch(now *ast.CallExpr) bool {
	statement, ok := f.parent[now].(*ast.AssignStmt)
	if !ok || statement.Tok != token.DEFINE || len(statement.Lhs) != 1 {
		return false
	}
	return !slices.ContainsFunc(f.mentions[statement.Lhs[0].Pos()], func(mention *ast.Ident) bool {
		call, ok := f.parent[mention].(*ast.CallExpr)
		if !ok {
			return true
		}
		pkg, name := f.standardCall(call)
		return pkg != "time" || name != "Since"
	})
}

// outlivesCall reports whether every read of a variable that can matter would be
// among the Uses or Captures of some code. A function's reads of its own locals are
// not, so a local counts only if main declares it, which no objective can call.
func (f *file) outlivesCall(id *ast.Ident) bool {
	if id.Obj == nil || id.Obj == f.syntax.Scope.Lookup(id.Name) {
		return f.declared[id.Name]
	}
	for n := f.parent[id]; n != nil; n = f.parent[n] {
		switch n := n.(type) {
		case *ast.FuncLit:
			if encloses(n, id.Obj.Pos()) {
				return false
			}
		case *ast.FuncDecl:
			return nameOf(n) == "main"
		}
	}
	return false
}
