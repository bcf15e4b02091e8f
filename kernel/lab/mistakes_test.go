//go:build unix

package lab_test

import (
	"regexp"
	"testing"

	"github.com/permlab/permlab/kernel/internal/nbtest"
)

// Each of these mistakes once crashed GoNB. On either engine, nbtest.Run fails a cell
// whose standard error would do that.
func TestMistakesShowTheirLineAndKeepTheDeclarations(t *testing.T) {
	const options = "Options: search.Options{Evaluations: 100}"
	steps := []struct{ cell, want string }{
		{"func cost(order []int) float64 {\n\treturn float64(order[99])\n}\n" +
			"var run = lab.Run{Problem: problems.Func(\"mine\", 5, cost), Algorithm: gomea.PGOMEA{}, " + options + "}\n%%\nlab.Show(run.Result())",
			`panic in main.cost.*(In\[1\]:2\b|Cell \[1\] Line 2 )`},
		{"type Mine struct{}\nfunc (Mine) Search(s *search.Session) error {\n\tslices.Max([]int{})\n\treturn nil\n}\n%%\nrun.Algorithm = Mine{}\nlab.Show(run)",
			`panic in slices.Max.*called from main.Mine.Search.*(In\[2\]:3\b|Cell \[2\] Line 3 )`},
		{"%%\nlab.Show(errors.New(\"a: b (main.go:3): c\"))", `Error: a: b \(main.go:3\): c`},
		{"%%\nrun.Problem = problems.Func(\"see: main.go:3\", 5, cost)\nlab.Show(run)", `on see: main.go:3\b.* failed`},
		{"%%\n_, err := run.Result()\nlog.Fatal(err)", `panic in main.cost`},
	}
	var cells []string
	for _, s := range steps {
		cells = append(cells, s.cell)
	}
	for i, got := range nbtest.Run(t, t.TempDir(), cells...) {
		if got.Error == "" || !regexp.MustCompile("(?s)"+steps[i].want).MatchString(got.Stderr) {
			t.Errorf("%s\ngave %s\nwant an error like %s", got.Source, got.Text, steps[i].want)
		}
	}
}
