package manual

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/permlab/permlab/internal/shareddata"
	"github.com/permlab/permlab/kernel/internal/nbtest"
	"github.com/permlab/permlab/kernel/internal/slurmtest"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/catalog"
)

var (
	fence   = regexp.MustCompile("(?ms)^ *```(\\w*)\n(.*?)^ *```$")
	inTable = regexp.MustCompile("(?m)\\| `((?:permlab (?:run|solve) |for ).*)` \\|$")
	link    = regexp.MustCompile(`\]\(([^):#]+)[)#]`)
)

// The files that the samples take a reader to have.
var readersFiles = map[string]string{
	"plant.csv":            "job;cut;weld;paint\ndoor;2,5;4;1\nroof;1;3;6\n",
	"mymodule/go.mod":      "module example.org/mymodule\n\ngo 1.26\n",
	"mymodule/mymodule.go": "package mymodule\n\nfunc Answer() int { return 42 }\n",
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func pages(t *testing.T) []string {
	docs, _ := filepath.Glob("../../../docs/*.md") // the pattern is valid
	if len(docs) == 0 {
		t.Fatal("there are no docs")
	}
	return append(docs, "../../../README.md", "../../../notebooks/README.md")
}

// A page's Go samples are the cells of one notebook, and each of its shell samples is a
// script. So is a command that ends a table's row. A Python sample is saved as cost.py.
func TestSamplesRun(t *testing.T) {
	for _, page := range pages(t) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			text, dir := read(t, page), t.TempDir()
			for name, content := range readersFiles {
				path := filepath.Join(dir, name)
				if os.MkdirAll(filepath.Dir(path), 0o777) != nil || os.WriteFile(path, []byte(content), 0o666) != nil {
					t.Fatalf("cannot write %s", path)
				}
			}
			if strings.Contains(text, "lab.Slurm{") {
				slurmtest.Start(t)
			}
			var cells []string
			for _, sample := range fence.FindAllStringSubmatch(text, -1) {
				switch language, code := sample[1], sample[2]; language {
				case "go":
					cells = append(cells, code)
				case "sh":
					t.Run("sh", func(t *testing.T) { runScript(t, dir, code) })
				case "python":
					if err := os.WriteFile(filepath.Join(dir, "cost.py"), []byte(code), 0o666); err != nil {
						t.Fatal(err)
					}
				case "text":
				default:
					t.Errorf("this sample is not marked go, sh, python or text:\n%s", code)
				}
			}
			for _, row := range inTable.FindAllStringSubmatch(text, -1) {
				t.Run("row", func(t *testing.T) { runScript(t, dir, row[1]) })
			}
			if cells == nil {
				return
			}
			for _, cell := range nbtest.Run(t, dir, cells...) {
				if cell.Error != "" {
					t.Errorf("%s\ngives\n%s", cell.Source, cell.Text)
				}
			}
		})
	}
}

func runScript(t *testing.T, dir, code string) {
	run := func(env ...string) (string, error) {
		cmd := nbtest.Command(t, dir, nbtest.Need(t, "bash"), "-c", read(t, "testdata/commands.sh")+code)
		cmd.Env = append(append(cmd.Env, "CHECKOUT="+nbtest.Root(t), "PERMLAB="+nbtest.Command(t, dir, "permlab").Path), env...)
		out, err := cmd.CombinedOutput()
		return string(out), err
	}
	out, err := run()
	if err != nil && strings.Contains(out, "PERMLAB_OFFLINE") { // the sample would download a file
		out, err = run("PERMLAB_DATA=" + shareddata.Dir(t))
	}
	if err != nil {
		t.Errorf("%s\ngives %v\n%s", code, err, out)
	}
}

func TestRecordsBeatTheBestKnownValues(t *testing.T) {
	rows, err := csv.NewReader(strings.NewReader(read(t, "../../../docs/records.csv"))).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("%d rows: %v", len(rows), err)
	}
	for _, row := range rows[1:] {
		p := catalog.Open(row[0])
		var order []int
		if err := json.Unmarshal([]byte("["+strings.ReplaceAll(row[2], " ", ",")+"]"), &order); err != nil || problems.CheckOrder(order, p.Len()) != nil {
			t.Fatalf("%s has no valid order", row[0])
		}
		if value := p.Evaluate(order); fmt.Sprintf("%.0f", value) != row[1] || value >= problems.Describe(p).References[0].Value {
			t.Errorf("the order of %s has the value %v", row[0], value)
		}
	}
}

func TestLinksLeadToFiles(t *testing.T) {
	for _, page := range pages(t) {
		for _, match := range link.FindAllStringSubmatch(fence.ReplaceAllString(read(t, page), ""), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), match[1])); err != nil {
				t.Errorf("%s: %v", filepath.Base(page), err)
			}
		}
	}
}
