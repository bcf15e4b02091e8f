package lab

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/catalog"
)

var hostileNames = []string{"IG_rs 50%", "</script>", "=1+1", "../x", "'-x", "a,\"b\"\nc"}

// lateStarter has no order until it has spent some evaluations, like a constructive heuristic.
type lateStarter struct{}

func (lateStarter) Search(s *search.Session) error {
	s.Spend(10)
	return sampler{}.Search(s)
}

func hostileExperiment(t *testing.T) Experiment {
	notices(t)
	e := smallExperiment(t)
	e.Store = Store(filepath.Join(t.TempDir(), "store"))
	e.Problems = []problems.Problem{catalog.Open("ta001"), problems.Maximize(problems.Func("../=y", 9, func(o []int) float64 {
		if o[0] < 4 {
			return math.Inf(-1)
		}
		return float64(o[1]*o[2]*o[3]+o[4]) / 8
	}))}
	e.Algorithms = []search.Algorithm{lateStarter{}}
	for i, name := range hostileNames {
		e.Algorithms = append(e.Algorithms, Named(name, sampler{Step: i}))
	}
	return e
}

// python runs a script that needs a module, and returns the rows that it prints as JSON.
func python(t *testing.T, module, script, argument string) (rows []string) {
	if testing.Short() {
		t.Skip("starts Python")
	}
	if err := exec.Command("python3", "-c", "import importlib.util as u, sys; sys.exit(not u.find_spec(sys.argv[1]))", module).Run(); err != nil {
		if os.Getenv("CI") == "true" {
			t.Fatalf("%s is not installed", module)
		}
		t.Skipf("%s is not installed", module)
	}
	cmd := exec.Command("python3", "-c", "import json, sys, "+module+"\n"+script, argument)
	cmd.Stderr = os.Stderr
	var printed [][]any
	must(0, json.Unmarshal(must(cmd.Output()), &printed))
	for _, row := range printed {
		rows = append(rows, fmt.Sprintln(row...))
	}
	return rows
}

func TestPandasReadsExports(t *testing.T) {
	results, dir := must(hostileExperiment(t).Results()), t.TempDir()
	results[0].Value, results[1].Stop = math.Inf(1), search.Interrupted
	must(0, ExportCSV(filepath.Join(dir, "runs.csv"), Results(results)))
	must(0, ExportJSONL(filepath.Join(dir, "runs.jsonl"), Results(results)))
	got := python(t, "pandas", `
tables = [pandas.read_csv(sys.argv[1] + "/runs.csv"), pandas.read_json(sys.argv[1] + "/runs.jsonl", lines=True, precise_float=True)]
assert all(t.value.dtype == float for t in tables)
print(json.dumps([[r.algorithm, r.instance, r.seed, "%g" % r.value, r.evaluations] for t in tables for r in t.itertuples()]))`, dir)
	var want []string
	for _, guard := range []*strings.Replacer{strings.NewReplacer("=1+1", "'=1+1", "'-x", "''-x"), strings.NewReplacer()} {
		for i, r := range results {
			value := number(r.Value)
			if i < 2 {
				value = []string{"inf", "nan"}[i]
			}
			want = append(want, fmt.Sprintln(guard.Replace(r.Algorithm), r.Problem.Name, r.Seed, value, r.Evaluations))
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestIOHInspectorReadsExport(t *testing.T) {
	e := hostileExperiment(t)
	results, dir := must(e.Results()), filepath.Join(string(e.Store), "../ioh")
	must(0, ExportIOH(dir, smallExperiment(t))) // to be replaced
	must(0, ExportIOH(dir, Results(results)))
	if beside := must(os.ReadDir(filepath.Dir(dir))); len(beside) != 2 {
		t.Errorf("a name led out of its folder: %v", beside)
	}
	got := python(t, "iohinspector", `
manager = iohinspector.DataManager()
manager.add_folder(sys.argv[1])
rows = []
for (algorithm, function, run), t in manager.load(False, True).group_by("algorithm_name", "function_name", "run_id"):
    rows.append([algorithm, function, run, t["raw_y"][-1], t["best_y"][0], t["evaluations"].max()])
print(json.dumps(rows))`, dir)
	var want []string
	for _, r := range results {
		want = append(want, fmt.Sprintln(r.Algorithm, r.Problem.Name, r.Seed, r.Value, r.Value, r.Evaluations))
	}
	slices.Sort(got)
	if slices.Sort(want); !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}
