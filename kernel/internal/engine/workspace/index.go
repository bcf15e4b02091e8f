package workspace

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// An Index lists, by name, the packages that a cell can use without importing
// them: the library's, then Go's, then gonum's. Unlike a search of the module
// cache, it gives the same answer on every machine.
type Index map[string][]Package

// A Package is one meaning of a name. Exports is kept only where there are several.
type Package struct {
	Path    string
	Exports []string `json:",omitempty"`
}

// rank orders the packages that share a name.
func rank(path string) int {
	switch {
	case strings.HasPrefix(path, Module+"/"):
		return 0
	case path == "math/rand/v2", path == "text/template", path == "runtime/pprof":
		return 1
	case path == "math/rand":
		return 2
	case !strings.Contains(path, "."):
		return 3
	}
	return 4
}

// NewIndex lists the packages for the library in the folder library.
func NewIndex(ctx context.Context, library string, env []string) (Index, error) {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, "go", "list", "-e", "-find", "-json=Name,ImportPath,Dir,GoFiles", "./...", "std", "gonum.org/v1/plot/...", "gonum.org/v1/gonum/...")
	cmd.Dir, cmd.Env, cmd.Stderr = library, env, &stderr
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w\n%s", err, &stderr)
	}
	type listed struct {
		Name, ImportPath, Dir string
		GoFiles               []string
	}
	byName := map[string][]listed{}
	for d := json.NewDecoder(bytes.NewReader(out)); d.More(); {
		var p listed
		if err := d.Decode(&p); err != nil {
			return nil, err
		}
		parts := strings.Split(p.ImportPath, "/")
		if len(p.GoFiles) > 0 && p.Name != "main" && !slices.Contains(parts, "internal") && !slices.Contains(parts, "vendor") {
			byName[p.Name] = append(byName[p.Name], p)
		}
	}
	index := Index{}
	for name, list := range byName {
		slices.SortFunc(list, func(a, b listed) int {
			return cmp.Or(rank(a.ImportPath)-rank(b.ImportPath), len(a.ImportPath)-len(b.ImportPath), strings.Compare(a.ImportPath, b.ImportPath))
		})
		for _, l := range list {
			p := Package{Path: l.ImportPath}
			if len(list) > 1 {
				p.Exports = exports(l.Dir, l.GoFiles)
			}
			index[name] = append(index[name], p)
		}
	}
	return index, nil
}

func exports(dir string, files []string) []string {
	var names []string
	for _, name := range files {
		if f, err := parser.ParseFile(token.NewFileSet(), filepath.Join(dir, name), nil, 0); err == nil {
			names = slices.AppendSeq(names, maps.Keys(f.Scope.Objects))
		}
	}
	names = slices.DeleteFunc(names, func(name string) bool { return !token.IsExported(name) })
	slices.Sort(names)
	return names
}

// Find returns the first package called name that has all the symbols, else the
// first called name, else "".
func (x Index) Find(name string, symbols []string) string {
	for _, p := range x[name] {
		if !slices.ContainsFunc(symbols, func(s string) bool { return !slices.Contains(p.Exports, s) }) {
			return p.Path
		}
	}
	if len(x[name]) == 0 {
		return ""
	}
	return x[name][0].Path
}

// Name returns the name of the package at path, or "" if the index lacks it.
func (x Index) Name(path string) string {
	for name, list := range x {
		if slices.ContainsFunc(list, func(p Package) bool { return p.Path == path }) {
			return name
		}
	}
	return ""
}

// Qualifiers returns each x for which f says x.Y without declaring x, with its Ys.
// The file must have been parsed with object resolution.
func Qualifiers(f *ast.File) map[string][]string {
	used := map[string][]string{}
	ast.Inspect(f, func(n ast.Node) bool {
		if s, ok := n.(*ast.SelectorExpr); ok {
			if x, ok := s.X.(*ast.Ident); ok && x.Obj == nil {
				used[x.Name] = append(used[x.Name], s.Sel.Name)
			}
		}
		return true
	})
	return used
}
