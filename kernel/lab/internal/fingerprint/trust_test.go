package fingerprint

import (
	"flag"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "write calledback.txt again")

// sourcesOf parses the packages that patterns name, and returns their files by path.
func sourcesOf(t *testing.T, patterns []string) map[string][]*ast.File {
	t.Helper()
	format := `{{range .GoFiles}}{{$.ImportPath}} {{$.Dir}}/{{.}}{{"\n"}}{{end}}`
	out, err := exec.Command("go", append([]string{"list", "-f", format}, patterns...)...).Output()
	if err != nil {
		t.Fatal(err)
	}
	files := map[string][]*ast.File{}
	for line := range strings.Lines(string(out)) {
		if pkg, path, ok := strings.Cut(strings.TrimSpace(line), " "); ok {
			f, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
			if err != nil {
				t.Fatal(err)
			}
			files[pkg] = append(files[pkg], f)
		}
	}
	return files
}

// A method that a trusted package can call and the list lacks would not count, and
// an edit to it would bring back a stale result.
func TestCalledBackIsComplete(t *testing.T) {
	patterns := append(slices.Collect(maps.Keys(pure)), library+"problems/...", library+"gomea/...", library+"internal/...")
	names := []string{"Error"} // of the predeclared interface
	for _, files := range sourcesOf(t, patterns) {
		for _, f := range files {
			for n := range ast.Preorder(f) {
				if n, ok := n.(*ast.InterfaceType); ok {
					for _, method := range n.Methods.List {
						if method.Names != nil && method.Names[0].IsExported() && method.Names[0].Name != "Describe" {
							names = append(names, method.Names[0].Name)
						}
					}
				}
			}
		}
	}
	slices.Sort(names)
	if names = slices.Compact(names); *update {
		if err := os.WriteFile("calledback.txt", []byte(strings.Join(names, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
		return
	}
	if missing := slices.DeleteFunc(names, isCalledBack); len(missing) > 0 {
		t.Errorf("calledback.txt lacks %v; run this test with -update", missing)
	}
}

func TestPureNamesExist(t *testing.T) {
	for pkg, files := range sourcesOf(t, slices.Collect(maps.Keys(pure))) {
		for name := range strings.FieldsSeq(strings.Trim(pure[pkg], "*")) {
			if !slices.ContainsFunc(files, func(f *ast.File) bool { return f.Scope.Lookup(name) != nil }) {
				t.Errorf("there is no %s.%s", pkg, name)
			}
		}
	}
}

// The library's packages that are trusted whole must not come to read the world.
func TestTrustedLibraryPackagesStayPure(t *testing.T) {
	var whole []string
	for pkg, names := range pure {
		if names == "*" && isLibrary(pkg) {
			whole = append(whole, pkg)
		}
	}
	for pkg, files := range sourcesOf(t, whole) {
		for _, f := range files {
			for _, spec := range f.Imports {
				if root, _, _ := strings.Cut(strings.Trim(spec.Path.Value, `"`), "/"); slices.Contains([]string{"os", "net", "time", "syscall"}, root) {
					t.Errorf("%s imports %s", pkg, spec.Path.Value)
				}
			}
		}
	}
}
