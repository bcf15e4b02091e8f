package lab

import (
	"bytes"
	"context"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/permlab/permlab/gomea"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/catalog"
)

// sampler evaluates random orders. Being declared in this package, it counts as built in.
type sampler struct {
	Fail bool
	Step int
}

var searches, concurrent, mostConcurrent atomic.Int64

func (a sampler) Search(s *search.Session) error {
	searches.Add(1)
	defer concurrent.Add(-1)
	if now := concurrent.Add(1); now > mostConcurrent.Load() {
		mostConcurrent.Store(now)
	}
	for !s.Done() {
		s.Cost(s.Rand().Perm(s.Len()))
		if a.Fail {
			panic("out of luck")
		}
	}
	return nil
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// notices collects what the package says on standard error.
func notices(t *testing.T) *bytes.Buffer {
	var said bytes.Buffer
	stderr = &said
	t.Cleanup(func() { stderr = os.Stderr })
	return &said
}

func smallRun(t *testing.T) Run {
	return Run{Problem: catalog.Open("ta001"), Algorithm: gomea.PGOMEA{}, Options: search.Options{Evaluations: 5000, Seed: 1}, Store: Store(t.TempDir())}
}

func TestRunIsStoredAndLoaded(t *testing.T) {
	run := smallRun(t)
	first, second := must(run.Result()), must(run.Result())
	direct := must(search.Solve(t.Context(), run.Problem, run.Algorithm, run.Options))
	if first.Loaded || !second.Loaded || !strings.Contains(second.String(), "loaded") {
		t.Errorf("loaded: %v, then %v", first.Loaded, second.Loaded)
	}
	if second.Value != direct.Value || !slices.Equal(second.Best, direct.Best) || !reflect.DeepEqual(first.Trace, second.Trace) {
		t.Errorf("loaded %v, want %v", second, direct)
	}
	if snapshots := must(second.LoadSnapshots()); len(snapshots) == 0 || !reflect.DeepEqual(snapshots, first.Snapshots) {
		t.Error("the snapshots changed in the store")
	}
	if size := must(os.Stat(first.File)).Size(); size > 5000 {
		t.Errorf("the run takes %d bytes", size)
	}
	stored := must(run.Store.Results())
	if len(stored) != 1 || must(stored[0].LoadProblem()).Evaluate(direct.Best) != direct.Value {
		t.Errorf("the store has %v", stored)
	}
}

func TestWhatTheKeyHolds(t *testing.T) {
	base := smallRun(t)
	must(base.Result())
	for name, c := range map[string]struct {
		change func(*Run)
		loaded bool
	}{
		"instance":    {func(r *Run) { r.Problem = catalog.Open("ta002") }, false},
		"objective":   {func(r *Run) { r.Problem = catalog.Open("ta001", catalog.Objective("makespan")) }, false},
		"direction":   {func(r *Run) { r.Problem = problems.Maximize(r.Problem) }, false},
		"setting":     {func(r *Run) { r.Algorithm = gomea.PGOMEA{PopulationSize: 8} }, false},
		"Evaluations": {func(r *Run) { r.Options.Evaluations++ }, false},
		"Time":        {func(r *Run) { r.Options.Time = time.Minute }, false},
		"Target":      {func(r *Run) { r.Options.Target = new(0.0) }, false},
		"Seed":        {func(r *Run) { r.Options.Seed++ }, false},
		"rerun":       {func(r *Run) { r.Rerun = true }, false},
		"Workers":     {func(r *Run) { r.Options.Workers = 2 }, true},
		"NoSnapshots": {func(r *Run) { r.Options.NoSnapshots = true }, true},
		"Observer":    {func(r *Run) { r.Options.Observer = func(search.Progress) {} }, true},
		"label":       {func(r *Run) { r.Algorithm = Named("mine", r.Algorithm) }, true},
	} {
		run := base
		if c.change(&run); must(run.Result()).Loaded != c.loaded || !must(run.Result()).Loaded {
			t.Errorf("%s: want loaded to be %v, then true", name, c.loaded)
		}
	}
	if n := reflect.TypeFor[search.Options]().NumField(); n != 7 {
		t.Errorf("search.Options has %d fields; decide whether the new ones enter the key", n)
	}
}

// Published stores are found by their keys, so these must never change.
func TestKeyIsPinned(t *testing.T) {
	run := smallRun(t)
	run.Algorithm = sampler{Step: 2}
	if got := filepath.Base(must(run.Result()).File); got != "seed-1-821524e57a34d9fb.json" {
		t.Errorf("the file is %s", got)
	}
}

func TestOwnCodeIsNotReusedOutsideANotebook(t *testing.T) {
	said, run, scale := notices(t), smallRun(t), 1.0
	run.Problem = problems.Func("first", 6, func(o []int) float64 { return scale * float64(1+o[0]) })
	must(run.Result())
	if must(run.Result()).Loaded || !strings.Contains(said.String(), "not reused") {
		t.Errorf("it said %q", said)
	}
	if scale = 5; must(run.Result()).Value != 5 {
		t.Error("a stale value came back")
	}
}

func TestInterruptedRunIsKeptButNotReused(t *testing.T) {
	run := smallRun(t)
	ctx, cancel := context.WithCancel(t.Context())
	run.Options.Evaluations, run.Options.Observer = 1e12, func(search.Progress) { cancel() }
	first := must(run.ResultContext(ctx))
	if stored := must(run.Store.Results()); first.Stop != search.Interrupted || first.Complete() || len(stored) != 1 || stored[0].Value != first.Value || stored[0].Complete() {
		t.Fatalf("got %v, and the store has %v", first, stored)
	}
	ctx, cancel = context.WithCancel(t.Context())
	defer cancel()
	if again := must(run.ResultContext(ctx)); again.Loaded || again.Complete() {
		t.Errorf("got %v", again)
	}
}

func TestFailures(t *testing.T) {
	notices(t)
	file := filepath.Join(t.TempDir(), "file")
	must(0, os.WriteFile(file, nil, 0o666))
	for want, change := range map[string]func(*Run){
		"out of luck":        func(r *Run) { r.Algorithm = sampler{Fail: true} },
		"no algorithm":       func(r *Run) { r.Algorithm = Named("x", nil) },
		"no problem":         func(r *Run) { r.Problem = nil },
		"give it a unit":     func(r *Run) { r.Options.Time = 10 },
		"cannot be negative": func(r *Run) { r.Options.Evaluations = -1 },
		"index out of range": func(r *Run) { r.Problem = problems.Func("f", 3, func(o []int) float64 { return float64(o[3]) }) },
		file:                 func(r *Run) { r.Store = Store(file) },
	} {
		run := smallRun(t)
		change(&run)
		if _, err := render(run); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestInfinityIsStored(t *testing.T) {
	notices(t)
	run := smallRun(t)
	run.Problem, run.Options.Target = problems.Func("f", 4, func([]int) float64 { return math.Inf(1) }), new(math.Inf(-1))
	must(run.Result())
	r := must(run.Store.Results())[0]
	if !math.IsInf(r.Value, 1) || !math.IsInf(r.Trace[0].Value, 1) || !math.IsInf(*r.Options.Target, -1) || !math.IsInf(must(r.LoadSnapshots())[0].Best, 1) {
		t.Errorf("got %v", r)
	}
}

func TestCurrentReferencesAreUsed(t *testing.T) {
	run := smallRun(t)
	r := must(run.Result())
	text := bytes.Replace(must(os.ReadFile(r.File)), []byte(`"best known","value":14033`), []byte(`"best known","value":15000`), 1)
	must(0, os.WriteFile(r.File, text, 0o666))
	if old, now := must(run.Store.Results())[0], must(run.Result()); old.Problem.References[0].Value != 15000 || now.Problem.References[0].Value != 14033 || !now.Loaded {
		t.Errorf("stored %v, loaded %v", old, now)
	}
}

func TestNamesStayText(t *testing.T) {
	run := smallRun(t)
	run.Algorithm = Named("</script><b>", run.Algorithm)
	if page := must(render(run))["text/html"].(string); strings.Contains(page, "</script>") || !strings.Contains(page, "&lt;/script&gt;") {
		t.Error(page)
	}
}
