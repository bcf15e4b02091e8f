package permlab

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// Imports go one way, kernel -> gomea -> problems -> internal, and only the kernel
// may use libraries beyond golang.org/x and gonum's numerics.
func TestImportsGoOneWay(t *testing.T) {
	const module = "github.com/permlab/permlab/"
	level := map[string]int{"internal": 1, "problems": 2, "gomea": 3}
	wing := func(path string) int { return level[strings.Split(strings.TrimPrefix(path, module), "/")[0]] }
	output, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./internal/...", "./problems/...", "./gomea/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(output)) {
		paths := strings.Fields(line)
		if slices.Contains(paths, "testing") {
			continue // support for tests, which no program links
		}
		for _, imported := range paths[1:] {
			standard := !strings.Contains(strings.Split(imported, "/")[0], ".")
			below := strings.HasPrefix(imported, module) && wing(imported) > 0 && wing(imported) <= wing(paths[0])
			if paths[0] == module+"internal/workbook" && imported == "github.com/xuri/excelize/v2" {
				continue // which cells do not link
			}
			if !standard && !below && !strings.HasPrefix(imported, "golang.org/x/") && !strings.HasPrefix(imported, "gonum.org/v1/gonum/") {
				t.Errorf("%s imports %s", paths[0], imported)
			}
		}
	}
}
