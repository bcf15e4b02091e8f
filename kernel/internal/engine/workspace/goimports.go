package workspace

import (
	"bytes"
	"go/format"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"path"
	"slices"
	"strconv"

	"golang.org/x/tools/go/ast/astutil"
	"golang.org/x/tools/imports"
)

// FixImports is "goimports -w file", except that the index has the first word.
// GoNB calls it, so that a name means the same package on both engines.
func (x Index) FixImports(file string) error {
	fset := token.NewFileSet()
	f, err := parser.ParseFile(fset, file, nil, parser.ParseComments)
	if err != nil {
		return err
	}
	used := Qualifiers(f)
	for _, spec := range f.Imports {
		p, _ := strconv.Unquote(spec.Path.Value) // the parser has checked it
		switch name := x.Name(p); {
		case spec.Name != nil:
			delete(used, spec.Name.Name)
		case name != "":
			delete(used, name)
		default:
			delete(used, path.Base(p))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(used)) {
		if p := x.Find(name, used[name]); p != "" {
			astutil.AddImport(fset, f, p)
		}
	}
	var text bytes.Buffer
	if err := format.Node(&text, fset, f); err != nil {
		return err
	}
	fixed, err := imports.Process(file, text.Bytes(), nil)
	if err != nil {
		return err
	}
	return os.WriteFile(file, fixed, 0o666)
}
