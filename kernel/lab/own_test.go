//go:build unix

package lab_test

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/permlab/permlab/gomea"
	"github.com/permlab/permlab/gomea/baseline"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/lab"
	"github.com/permlab/permlab/kernel/plots"
	"github.com/permlab/permlab/kernel/tables"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/catalog"
	"github.com/permlab/permlab/problems/external"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func textOf(shown interface {
	Display() (map[string]any, error)
}) string {
	return fmt.Sprint(must(shown.Display())["text/plain"])
}

// onlyIdentity evaluates the best order, which is infeasible.
type onlyIdentity struct{}

func (onlyIdentity) Search(*search.Session) error { return nil }

func TestAnInfeasibleRunSaysSoEverywhere(t *testing.T) {
	p := problems.Constrain(problems.Func("line", 6, func(order []int) float64 { return float64(10 + order[0]) }),
		func(order []int) float64 { return float64(max(0, 3-order[0])) })
	e := lab.Experiment{
		Problems: []problems.Problem{p}, Algorithms: []search.Algorithm{gomea.QGOMEA{}, onlyIdentity{}}, Seeds: lab.Seeds(1, 2),
		Options: search.Options{Evaluations: 500}, Version: "1", Store: lab.Store(t.TempDir()),
	}
	must(e.Results())
	results := must(e.Results())
	feasible, infeasible := results[0], results[2]
	if feasible.Value != 13 || feasible.Violation != 0 || infeasible.Value != 10 || infeasible.Violation != 3 || !infeasible.Loaded {
		t.Fatalf("got %v and %v", feasible, infeasible)
	}
	file := filepath.Join(t.TempDir(), "runs.csv")
	if err := lab.ExportCSV(file, e); err != nil {
		t.Fatal(err)
	}
	rows := must(csv.NewReader(must(os.Open(file))).ReadAll())
	cell := func(row int, column string) string { return rows[row][slices.Index(rows[0], column)] }
	if cell(1, "value") != "13" || cell(1, "violation") != "0" || cell(3, "value") != "" || cell(3, "violation") != "3" {
		t.Errorf("the export is %v", rows)
	}
	for name, text := range map[string]string{
		"summary": infeasible.String(), "driver's summary": infeasible.Result.String(), "list": lab.Results(results).String(),
		"table": textOf(tables.Comparison(e).Values()), "plot": textOf(plots.Convergence(e)), "imported table": textOf(tables.Comparison(lab.ImportCSV(file)).Values()),
	} {
		if !strings.Contains(text, "infeasible") || strings.Contains(name, "table") && strings.Contains(text, "10") {
			t.Errorf("the %s is %s", name, text)
		}
	}
	if _, err := plots.Boxes(infeasible).Display(); err == nil || !strings.Contains(err.Error(), "no complete run is feasible") {
		t.Errorf("a plot of it alone gave %v", err)
	}
	if v, err := lab.Verify(e, 2); err != nil || v.Evaluated != 4 {
		t.Errorf("got %v, %v", v, err)
	}
}

func TestPrecedencesArePartOfAKey(t *testing.T) {
	for _, version := range []string{"", "1"} {
		run := lab.Run{Algorithm: gomea.PGOMEA{}, Options: search.Options{Evaluations: 3000}, Store: lab.Store(t.TempDir()), Version: version}
		for i, pair := range [][2]int{{0, 1}, {1, 0}, {0, 1}} {
			run.Problem = problems.Precede(catalog.Open("ta001"), [][2]int{pair})
			r := must(run.Result())
			if r.Loaded != (i == 2) || slices.Index(r.Best, pair[0]) > slices.Index(r.Best, pair[1]) || r.Problem.References != nil {
				t.Errorf("with %v: %v", pair, r)
			}
			must(plots.Gantt(r).Display())
		}
		run.Algorithm = baseline.IG{}
		if _, err := run.Result(); err == nil || !strings.Contains(err.Error(), "cannot keep the constraints") {
			t.Errorf("ig gave %v", err)
		}
	}
}

func TestAProgramIsResumedAndReusedUnderAVersion(t *testing.T) {
	t.Chdir(t.TempDir())
	// It answers with the first item, and crashes once, at its hundredth order.
	const script = `while read first rest; do
		echo >> calls
		[ $(wc -l < calls) -eq 100 ] && exit 1
		echo $first
	done`
	run := lab.Run{Problem: external.Command("first", 9, "sh", "-c", script), Algorithm: gomea.PGOMEA{}, Options: search.Options{Evaluations: 150}, Version: "1"}
	if r, err := run.Result(); err == nil || r.Stop != search.Failed || r.Evaluations != 99 {
		t.Fatalf("got %v, %v", r, err)
	}
	resumed, loaded := must(run.Result()), must(run.Result())
	unbroken := must(search.Solve(t.Context(), problems.Func("f", 9, func(order []int) float64 { return float64(order[0]) }), run.Algorithm, run.Options))
	if calls := len(must(os.ReadFile("calls"))); calls != 151 || !slices.Equal(resumed.Best, unbroken.Best) || !loaded.Loaded {
		t.Errorf("after %d calls: %v, then %v", calls, resumed, loaded)
	}
	run.Version, run.Options.Evaluations = "", 3
	if must(run.Result()); must(run.Result()).Loaded {
		t.Error("it was reused without a Version")
	}
}

func TestImportedSizesGroupInstances(t *testing.T) {
	file := filepath.Join(t.TempDir(), "theirs.csv")
	text := "algorithm,instance,value,size,best_known\nA,p,110,20x5,100\nA,q,130,20x5,100\n"
	if err := os.WriteFile(file, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	if table := strings.Join(strings.Fields(textOf(tables.Comparison(lab.ImportCSV(file)).BySize())), " "); !strings.Contains(table, "20x5") || !strings.Contains(table, "20.00") {
		t.Errorf("got %s", table)
	}
}

func TestStepsAndConstraintsInANotebook(t *testing.T) {
	t.Parallel()
	const cell = `
type at struct{ item int }
var p = problems.Constrain(problems.Steps[at]{Name: "p", Items: 5, Step: func(s *at, item int) float64 {
	defer func() { s.item = item }()
	return math.Abs(float64(item-s.item)) + EXTRA
}}, func(order []int) float64 { return max(0, LEAST-first(order)) })
%%
ask(lab.Run{Problem: p})`
	with := func(extra, least string) string {
		return strings.NewReplacer("EXTRA", extra, "LEAST", least).Replace(cell)
	}
	runSteps(t, t.TempDir(), step{with("0", "0"), has("p:4,made"), has("Note")}, step{with("0", "0"), has("p:4,loaded"), nil},
		step{with("0", "4"), has("p:8,made"), nil}, step{with("1", "0"), has("p:9,made"), nil})
}
