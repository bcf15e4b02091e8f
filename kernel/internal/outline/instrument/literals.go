package instrument

import (
	"fmt"
	"go/ast"
	"go/token"
	"path/filepath"
	"slices"
	"strings"

	"github.com/permlab/permlab/kernel/internal/outline"
)

// withAnswers adds the file's literals to the outline, and returns its text with
// the statement by which each of them answers outline.Open.
func (f *file) withAnswers() []byte {
	text, copied := fmt.Appendf(nil, "//line %s:1:1\n", f.Path), 0
	for _, d := range f.syntax.Decls {
		within, typeArguments := "a variable's value", []string(nil)
		if function, ok := d.(*ast.FuncDecl); ok {
			within = nameOf(function)
			for _, name := range typeParameters(function) {
				typeArguments = append(typeArguments, "[0]*"+name+"{}")
			}
		}
		for n := range ast.Preorder(d) {
			literal, ok := n.(*ast.FuncLit)
			if !ok || f.isPassing(literal) {
				continue
			}
			r, at := f.read(literal), f.tokens.Position(literal.Pos())
			if at.Filename == f.tokens.Name() {
				at.Filename = f.Path
			}
			told := slices.Concat([]string{fmt.Sprint(len(f.Literals))}, r.captures, typeArguments)
			f.Literals = append(f.Literals, outline.Literal{
				Code: r.Code, File: filepath.ToSlash(at.Filename), Line: at.Line, Within: within, Captures: r.captures,
			})
			start := f.tokens.Offset(literal.Body.Lbrace) + 1
			text = append(text, f.Text[copied:start]...)
			text, copied = fmt.Appendf(text, "if _permlabHub.asking { _permlabTell(%s) };", strings.Join(told, ", ")), start
		}
	}
	return append(text, f.Text[copied:]...)
}

// typeParameters returns those of a function, or of a method's receiver.
func typeParameters(d *ast.FuncDecl) (names []string) {
	if d.Type.TypeParams != nil {
		for _, field := range d.Type.TypeParams.List {
			for _, id := range field.Names {
				names = append(names, id.Name)
			}
		}
	}
	if d.Recv != nil && len(d.Recv.List) > 0 {
		for n := range ast.Preorder(d.Recv.List[0].Type) {
			if id, ok := n.(*ast.Ident); ok && id.Name != receiverOf(d) {
				names = append(names, id.Name)
			}
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == "_" })
}

// isPassing reports whether a literal's value can never be kept, so that nothing
// will ask it. Such helpers of inner loops are left as they are, to be inlined.
func (f *file) isPassing(literal *ast.FuncLit) bool {
	switch parent := f.parent[literal].(type) {
	case *ast.CallExpr:
		pkg, _ := f.standardCall(parent)
		return parent.Fun == literal || pkg == "sort" || pkg == "slices" && strings.HasSuffix(selected(parent), "Func")
	case *ast.AssignStmt:
		if parent.Tok != token.DEFINE || len(parent.Lhs) != 1 {
			return false
		}
		return !slices.ContainsFunc(f.mentions[parent.Lhs[0].Pos()], func(mention *ast.Ident) bool {
			call, ok := f.parent[mention].(*ast.CallExpr)
			return !ok || call.Fun != mention || f.isCapturedAndKept(mention)
		})
	}
	return false
}

// isCapturedAndKept reports whether a mention of a local variable is in a literal
// that captures it and may be kept.
func (f *file) isCapturedAndKept(mention *ast.Ident) bool {
	for n := f.parent[mention]; n != nil && !encloses(n, mention.Obj.Pos()); n = f.parent[n] {
		if literal, ok := n.(*ast.FuncLit); ok && !f.isPassing(literal) {
			return true
		}
	}
	return false
}

func encloses(n ast.Node, at token.Pos) bool { return n.Pos() <= at && at < n.End() }
