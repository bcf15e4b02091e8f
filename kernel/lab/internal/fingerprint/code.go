package fingerprint

import (
	"fmt"
	"go/ast"
	"go/token"
	"maps"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
)

// symbol adds a package-level name and all that it reaches.
func (s *survey) symbol(sym symbol) {
	if !s.first(sym) {
		return
	}
	s.own = true
	p, err := source()
	if err == nil && sym.pkg != "main" {
		err = p.list()
	}
	if err == nil && p.Packages[sym.pkg] == nil {
		err = fmt.Errorf("the source of package %s cannot be found", sym.pkg)
	}
	if err != nil {
		s.doubt(err)
		return
	}
	q := p.Packages[sym.pkg]
	if q.Files == nil {
		s.whole(p, sym.pkg)
		if sym.name != "" {
			s.global(sym)
		}
		return
	}
	if q.Version != "" {
		s.parts["package "+sym.pkg] = q.Version
	}
	x, err := p.indexOf(sym.pkg)
	if err != nil {
		s.doubt(err)
		return
	}
	var digests []string
	for _, d := range x.decls[sym.name] {
		// A variable is its value, however that was arrived at.
		if !d.variable || !s.global(sym) {
			digests = append(digests, s.code(p, d.file, d.node))
		}
	}
	if slices.Sort(digests); digests != nil {
		s.parts["code "+sym.pkg+"."+sym.name] = Sum(digests)
	}
}

// whole adds the version of a package and of those that it imports.
func (s *survey) whole(p *program, pkg string) {
	for _, path := range append([]string{pkg}, p.Packages[pkg].Deps...) {
		if q := p.Packages[path]; q != nil {
			fields := []any{q.Version}
			for _, name := range slices.Sorted(maps.Keys(q.Files)) {
				fields = append(fields, string(q.Files[name]))
			}
			s.parts["whole package "+path] = Sum(fields...)
		}
	}
}

// code returns the digest of a piece of syntax, and adds what it refers to.
func (s *survey) code(p *program, f *file, node ast.Node) string {
	r := reader{survey: s, program: p, file: f, within: []ast.Node{node}}
	var digests []string
	for i := 0; i < len(r.within); i++ {
		digests = append(digests, f.digest(r.within[i]))
		ast.Inspect(r.within[i], r.visit)
	}
	slices.Sort(r.imports)
	return Sum(digests, slices.Compact(r.imports))
}

// A reader follows the references of one piece of syntax. It needs no type
// checking: a name that is not local is taken for a package-level one, which at
// worst adds too much.
type reader struct {
	*survey
	program *program
	file    *file
	within  []ast.Node // the piece, and the local types and constants that it uses
	imports []string
}

func (r *reader) visit(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.BasicLit:
		if text, err := strconv.Unquote(n.Value); err == nil && n.Kind == token.STRING {
			r.text(text)
		}
	case *ast.FuncDecl: // all but its name
		if n.Recv != nil {
			ast.Inspect(n.Recv, r.visit)
		}
		ast.Inspect(n.Type, r.visit)
		if n.Body != nil {
			ast.Inspect(n.Body, r.visit)
		}
		return false
	case *ast.Field:
		ast.Inspect(n.Type, r.visit)
		return false
	case *ast.SelectorExpr:
		if x, ok := n.X.(*ast.Ident); ok && x.Obj == nil {
			if pkg := r.importNamed(x.Name); pkg != "" {
				r.imported(symbol{pkg, n.Sel.Name})
				return false
			}
		}
		ast.Inspect(n.X, r.visit)
		return false
	case *ast.Ident:
		r.identifier(n)
	}
	return true
}

func (r *reader) identifier(id *ast.Ident) {
	switch object := id.Obj; {
	case object == nil || object == r.file.syntax.Scope.Lookup(id.Name):
		r.symbol(symbol{r.file.pkg, id.Name})
		if object == nil && token.IsExported(id.Name) {
			for _, spec := range r.file.syntax.Imports {
				if spec.Name != nil && spec.Name.Name == "." {
					r.imported(symbol{importPath(spec), id.Name})
				}
			}
		}
	case object.Kind == ast.Con || object.Kind == ast.Typ:
		if !slices.ContainsFunc(r.within, func(n ast.Node) bool { return encloses(n, object.Pos()) }) {
			r.local(object.Pos())
		}
	}
}

// local adds a constant or type that a function declares around a literal.
func (r *reader) local(at token.Pos) {
	for n := range ast.Preorder(r.file.syntax) {
		if d, ok := n.(*ast.GenDecl); ok && d.Tok != token.VAR && encloses(d, at) {
			r.within = append(r.within, d)
			return
		}
	}
}

func encloses(n ast.Node, at token.Pos) bool { return n.Pos() <= at && at < n.End() }

func importPath(spec *ast.ImportSpec) string {
	path, _ := strconv.Unquote(spec.Path.Value)
	return path
}

// importNamed returns the path of the package that the file knows by a name, if any.
func (r *reader) importNamed(name string) string {
	if r.program.Packages[r.file.pkg].index.decls[name] != nil {
		return ""
	}
	var foreign []string
	for _, spec := range r.file.syntax.Imports {
		switch pkg := importPath(spec); {
		case spec.Name != nil:
			if spec.Name.Name == name {
				return pkg
			}
		case isForeign(pkg):
			foreign = append(foreign, pkg)
		case path.Base(strings.TrimSuffix(pkg, "/v2")) == name:
			return pkg
		}
	}
	for _, pkg := range foreign {
		if err := r.program.list(); err != nil {
			r.doubt(err)
		} else if q := r.program.Packages[pkg]; q != nil && q.Name == name || pkg == name {
			return pkg
		}
	}
	return ""
}

func (r *reader) imported(sym symbol) {
	r.imports = append(r.imports, sym.pkg)
	switch inLibrary, _ := strings.CutPrefix(sym.pkg, library); {
	case isForeign(sym.pkg):
		r.reads = true
		r.symbol(sym)
	case sym.pkg == "os" || sym.pkg == "io/ioutil":
		opens := sym.name == "Open" || sym.name == "ReadFile"
		r.opens = r.opens || opens
		r.reads = r.reads || opens || sym.name == "Getenv" || sym.name == "LookupEnv"
		if sym.name == "Args" && len(os.Args) > 1 {
			r.parts["arguments"] = Sum(os.Args[1:])
		}
	case sym.pkg == "os/exec" || sym.pkg == "net" || sym.pkg == "net/http" || sym.pkg == "plugin":
		r.doubt(fmt.Errorf("it depends on another program, through package %s", sym.pkg))
	case !isLibrary(sym.pkg):
	case strings.HasPrefix(inLibrary, "problems/"):
		r.reads = true
	case strings.HasPrefix(inLibrary, "gomea") && inLibrary != "gomea/search":
		// The code calls a built-in algorithm, whose revision it does not show.
		r.symbol(symbol{pkg: sym.pkg})
	}
}
