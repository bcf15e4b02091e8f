package lab

import (
	"context"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/permlab/permlab/gomea"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/catalog"
)

// tries is an algorithm that holds a function, and so is the user's own.
type tries struct {
	Count func() int
	Step  int
}

func (a tries) Search(s *search.Session) error {
	for range a.Count() {
		s.Cost(s.Rand().Perm(s.Len()))
	}
	return nil
}

func first(order []int) float64 { return float64(order[0]) }

func wantSaid(t *testing.T, said interface{ String() string }, words ...string) {
	t.Helper()
	for _, w := range words {
		if !strings.Contains(said.String(), w) {
			t.Errorf("it said %q, without %q", said, w)
		}
	}
}

func TestASweepInAPlainProgramKeepsEveryRun(t *testing.T) {
	said, run, count := notices(t), smallRun(t), 0
	run.Algorithm = tries{Count: func() int { return count }}
	var all []Source
	for _, count = range []int{2, 2000} {
		for run.Options.Seed = range uint64(2) {
			all = append(all, must(run.Result()))
		}
	}
	for _, source := range []Source{Join(all...), run.Store} {
		algorithms := groupBy(must(source.Results()), func(r *Result) string { return r.Algorithm })
		if len(algorithms) != 2 {
			t.Fatalf("got %v", algorithms)
		}
		for _, runs := range algorithms {
			if len(runs) != 2 || runs[0].Evaluations != runs[1].Evaluations {
				t.Errorf("one name has %v", runs)
			}
		}
	}
	wantSaid(t, said, "outside a notebook", "set Version")
}

func TestOneExperimentAskedForTwice(t *testing.T) {
	said := notices(t)
	e := Experiment{
		Problems: []problems.Problem{problems.Func("twice", 50, first)}, Algorithms: []search.Algorithm{gomea.PGOMEA{}},
		Options: search.Options{Time: 5 * time.Millisecond}, Store: Store(t.TempDir()),
	}
	table := must(e.Results())[0]
	if strings.Contains(said.String(), "made such runs before") {
		t.Errorf("the first call said %q", said)
	}
	if plot := must(e.Results())[0]; plot.File == table.File || len(must(e.Store.Results())) != 2 {
		t.Errorf("both runs are in %s", plot.File)
	}
	wantSaid(t, said, "may differ from what it showed", "lab.Results(results)")

	said.Reset()
	e.Version = "1"
	table = must(e.Results())[0]
	if plot := must(e.Results())[0]; !plot.Loaded || plot.Evaluations != table.Evaluations || said.Len() > 0 {
		t.Errorf("with a Version: %v, then %v, and it said %q", table, plot, said)
	}
}

// weighted is a problem of the user's, since it holds a function.
type weighted struct {
	Weight float64
	cost   func([]int) float64
	calls  int
}

func (*weighted) Len() int { return 6 }

func (w *weighted) Evaluate(order []int) float64 {
	w.calls++
	return w.Weight * (1 + w.cost(order))
}

func TestVersion(t *testing.T) {
	said, run := notices(t), smallRun(t)
	p := &weighted{Weight: 1, cost: func(order []int) float64 { return first(order) + rand.Float64() }}
	run.Problem, run.Version = p, "a"
	made := must(run.Result())
	if again := must(run.Result()); !again.Loaded || again.Value != made.Value || p.calls != 5000 || said.Len() > 0 {
		t.Errorf("after %d calls: %v; it said %q", p.calls, again, said)
	}
	if v, _ := Verify(run, 1); len(v.Faults) > 0 || v.Unchecked["of a noisy objective"] != 1 {
		t.Errorf("got %v", v)
	}

	if p.Weight = 2; !must(run.Result()).Loaded {
		t.Error("the user's word was not taken")
	}
	wantSaid(t, said, `The data of weighted has changed, but Version is still "a"`)
	if run.Version = "b"; must(run.Result()).Value < 2 {
		t.Error("a new Version brought back the old run")
	}

	builtIn := smallRun(t)
	must(builtIn.Result())
	if builtIn.Version = "any"; !must(builtIn.Result()).Loaded {
		t.Error("a Version made a built-in run anew")
	}
}

func TestAVersionKeepsDifferentRunsApart(t *testing.T) {
	count := func(n int) func() int { return func() int { return n } }
	e := Experiment{Problems: []problems.Problem{catalog.Open("ta001")}, Version: "1", Store: Store(t.TempDir())}
	e.Algorithms = []search.Algorithm{tries{Count: count(1), Step: 1}, tries{Count: count(2), Step: 2}, Named("a", tries{Count: count(3)}), Named("b", tries{Count: count(4)})}
	for i, r := range must(e.Results()) {
		if r.Evaluations != int64(i+1) {
			t.Errorf("algorithm %d gave %v", i, r)
		}
	}
	e.Algorithms = []search.Algorithm{tries{Count: count(1)}, tries{Count: count(2)}}
	if _, err := e.Results(); err == nil || !strings.Contains(err.Error(), "lab.Named") {
		t.Errorf("two algorithms that look alike gave %v", err)
	}
	e.Algorithms, e.Problems = []search.Algorithm{gomea.PGOMEA{}}, []problems.Problem{&weighted{Weight: 1, cost: first}, &weighted{Weight: 2, cost: first}}
	if _, err := e.Results(); err == nil || !strings.Contains(err.Error(), "a name of its own") {
		t.Errorf("two problems of one name gave %v", err)
	}
}

func TestWhatAnObjectiveGivesAfterAnInterruptIsNotResumedFrom(t *testing.T) {
	notices(t)
	run, calls := smallRun(t), 0
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	run.Options.Evaluations, run.Version = 20, "1"
	run.Problem = problems.Func("simulator", 8, func(order []int) float64 {
		time.Sleep(time.Millisecond)
		if calls++; calls == 10 {
			cancel()
			time.Sleep(100 * time.Millisecond)
			return -1 // as if the simulator had been interrupted too
		}
		return first(order)
	})
	must(run.ResultContext(ctx))
	if r := must(run.Result()); r.Value < 0 || !r.Complete() {
		t.Errorf("got %v", r)
	}
}

type computing struct{ Run }

func TestSoFar(t *testing.T) {
	notices(t)
	e := Experiment{Problems: []problems.Problem{catalog.Open("ta001")}, Algorithms: []search.Algorithm{sampler{}}, Options: search.Options{Evaluations: 100}, Store: Store(t.TempDir())}
	e.Seeds = Seeds(1, 1)
	must(e.Results())
	long := Run{Problem: e.Problems[0], Algorithm: sampler{Step: 1}, Store: e.Store, Rerun: true}
	ctx, cancel := context.WithCancel(t.Context())
	long.Options = search.Options{Evaluations: 1e12, Observer: func(search.Progress) { cancel() }}
	must(long.ResultContext(ctx))

	e.Seeds, e.Rerun = Seeds(1, 2), true
	before := searches.Load()
	var stops []search.Stop
	for _, r := range must(SoFar(Join(&e, long)).Results()) {
		stops = append(stops, r.Stop)
	}
	if !slices.Equal(stops, []search.Stop{search.EvaluationLimit, Missing, search.Interrupted}) || searches.Load() != before {
		t.Errorf("got %v after %d searches", stops, searches.Load()-before)
	}

	long.Problem = problems.Func("mine", 3, first)
	for want, source := range map[string]Source{"Set Version": long, "would compute": computing{long}, "is nil": nil} {
		if _, err := SoFar(source).Results(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestARelabelledAlgorithmIsOneInTheStore(t *testing.T) {
	run := smallRun(t)
	for seed, label := range []string{"old", "new"} {
		run.Algorithm, run.Options.Seed = Named(label, gomea.PGOMEA{}), uint64(seed)
		must(run.Result())
		time.Sleep(2 * time.Millisecond) // the store's times are in milliseconds
	}
	if stored := must(run.Store.Results()); len(stored) != 2 || stored[0].Algorithm != "new" || stored[1].Algorithm != "new" {
		t.Errorf("got %v", stored)
	}
}

func TestJoiningStoresWithTheSameSeeds(t *testing.T) {
	said, here, there := notices(t), smallRun(t), smallRun(t)
	noted.Clear()
	must(Join(here, here.Store).Results())
	if said.Len() > 0 {
		t.Errorf("a run and its own store: %q", said)
	}
	must(there.Result())
	if joined := must(Join(here.Store, there.Store).Results()); len(joined) != 1 {
		t.Errorf("got %v", joined)
	}
	wantSaid(t, said, "Equal runs count once")

	// Two timed runs of one key are two runs.
	a := must(here.Result())
	b := new(*a)
	b.Evaluations++
	if joined := must(Join(a, b).Results()); len(joined) != 2 {
		t.Errorf("got %v", joined)
	}
	wantSaid(t, said, "All are kept")
}

func TestImportedNamesInALegacyCodePageGetANote(t *testing.T) {
	said, path := notices(t), filepath.Join(t.TempDir(), "theirs.csv")
	must(0, os.WriteFile(path, []byte("algorithm,instance,value\nA,\xa3\xf3d\x9f,3\n"), 0o666))
	must(ImportCSV(path).Results())
	wantSaid(t, said, "Windows-1252", "UTF-8")
}

func TestAFailedExperimentSaysWhy(t *testing.T) {
	e := Experiment{Problems: []problems.Problem{catalog.Open("ta001")}, Algorithms: []search.Algorithm{sampler{Fail: true}}, Seeds: Seeds(1, 2), Store: Store(t.TempDir())}
	wantSaid(t, Results(must(e.Results())), "2 failed", "out of luck")
	wantSaid(t, must(e.Store.Results())[0], "out of luck")
}
