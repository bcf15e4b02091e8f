package lab

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/permlab/permlab/gomea"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/catalog"
)

func smallExperiment(t testing.TB) Experiment {
	return Experiment{
		Problems:   []problems.Problem{catalog.Open("ta001"), catalog.Open("ta031")},
		Algorithms: []search.Algorithm{sampler{}},
		Seeds:      Seeds(1, 3), Options: search.Options{Evaluations: 500}, Store: Store(t.TempDir()),
	}
}

// made returns how many runs of sampler f makes.
func made(f func()) int64 {
	before := searches.Load()
	f()
	return searches.Load() - before
}

func names(results []*Result, name func(*Result) string) string {
	var all []string
	for _, group := range groupBy(results, name) {
		all = append(all, name(group[0]))
	}
	return strings.Join(all, "|")
}

func algorithmName(r *Result) string { return r.Algorithm }

func TestOnlyMissingRunsAreMade(t *testing.T) {
	said, e := notices(t), smallExperiment(t)
	var results []*Result
	expect := func(step string, want int64) {
		t.Helper()
		if got := made(func() { results = must(e.Results()) }); got != want {
			t.Errorf("%s: made %d runs, want %d", step, got, want)
		}
	}
	expect("first", 6)
	expect("again", 0)
	e.Seeds = []uint64{1, 2, 3, 4, 4}
	expect("another seed", 2)
	e.Algorithms = append(e.Algorithms, sampler{Step: 1})
	expect("another algorithm", 8)
	must(0, os.Truncate(results[0].File, 100))
	expect("a truncated file", 1)
	if !strings.Contains(said.String(), results[0].File) {
		t.Errorf("it said %q", said)
	}
	for _, r := range results {
		direct := must(search.Solve(t.Context(), catalog.Open(r.Problem.Name), sampler{}, r.Options))
		if direct.Value != r.Value {
			t.Errorf("got %v, want %v", r, direct)
		}
	}

	merged := smallExperiment(t)
	merged.Seeds = Seeds(5, 5)
	must(merged.Results())
	os.RemoveAll(string(merged.Store) + "/.claims")
	must(0, os.CopyFS(string(e.Store), os.DirFS(string(merged.Store))))
	e.Algorithms, e.Seeds = merged.Algorithms, Seeds(1, 5)
	expect("merged", 0)
}

func TestSharedStoreMakesEachRunOnce(t *testing.T) {
	e := smallExperiment(t)
	e.Seeds = Seeds(1, 10)
	if got := made(func() {
		var wg sync.WaitGroup
		for range 3 {
			wg.Go(func() {
				if slices.ContainsFunc(must(e.Results()), func(r *Result) bool { return !r.Complete() }) {
					t.Error("a run is not complete")
				}
			})
		}
		wg.Wait()
	}); got != 20 {
		t.Errorf("made %d runs, want 20", got)
	}
}

func TestFailedAndMissingRunsAreVisible(t *testing.T) {
	e := smallExperiment(t)
	e.Algorithms = []search.Algorithm{sampler{Fail: true}, sampler{}}
	for _, source := range []Source{e, e.Store} {
		text := Results(must(source.Results())).String()
		if _, err := render(source); !strings.Contains(text, "6 failed") || err == nil || !strings.Contains(err.Error(), "6 of 12 runs failed") {
			t.Errorf("got %s and %v", text, err)
		}
	}

	e = smallExperiment(t)
	ctx, cancel := context.WithCancel(t.Context())
	e.Workers, e.Options = 1, search.Options{Evaluations: 1e12, Observer: func(search.Progress) { cancel() }}
	results := must(e.ResultsContext(ctx))
	// The longest run comes first.
	if got := names(results, func(r *Result) string { return fmt.Sprint(r.Problem.Name, r.Stop, math.IsNaN(r.Value)) }); len(results) != 6 ||
		got != "ta001missingtrue|ta031interruptedfalse|ta031missingtrue" {
		t.Errorf("got %s", got)
	}
}

func TestWorkers(t *testing.T) {
	notices(t)
	most := func(e Experiment) int64 {
		mostConcurrent.Store(0)
		must(e.Results())
		return mostConcurrent.Load()
	}
	timed := smallExperiment(t)
	timed.Workers, timed.Seeds, timed.Options = 1000, Seeds(1, uint64(cores())), search.Options{Time: 20 * time.Millisecond}
	if got := most(timed); got > int64(cores()) {
		t.Errorf("%d timed runs at once on %d cores", got, cores())
	}
	own := smallExperiment(t)
	own.Options.Evaluations = 5
	own.Problems = []problems.Problem{problems.Func("slow", 3, func([]int) float64 { time.Sleep(time.Millisecond); return 0 })}
	if got := most(own); got != 1 {
		t.Errorf("%d runs at once called the user's objective", got)
	}
}

func TestBudgets(t *testing.T) {
	e := smallExperiment(t)
	e.Options = search.Options{Time: time.Second}
	e.Budget = Budget{Paper: 1e-3, TimePerSize: 5 * time.Millisecond, TargetGap: new(10.0)}
	b := must(e.tasks())
	// Bosman et al. give 182,224,100 evaluations to 20x5 and 220,712,150 to 50x5.
	for i, want := range map[int]string{0: "182,224 evaluations, 500ms, target 15436.3", 3: "220,712 evaluations, 1s, target 71282.2"} {
		if got := describeLimits(b[i].options); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	e.Problems = []problems.Problem{problems.Maximize(catalog.Open("ta001"))}
	if _, err := e.Results(); err == nil {
		t.Error("a target was taken from no best-known value")
	}
}

func TestNamesAreMadeDistinct(t *testing.T) {
	e := smallExperiment(t)
	e.Problems = []problems.Problem{catalog.Open("ta001"), catalog.Open("ta001", catalog.Objective("makespan"))}
	e.Algorithms = []search.Algorithm{
		gomea.PGOMEA{}, gomea.PGOMEA{PopulationSize: 4}, gomea.PGOMEA{Variant: gomea.OR}, Named("mine", gomea.PGOMEA{PopulationSize: 8}),
		Named("same", sampler{Step: 1}), Named("same", gomea.QGOMEA{}),
	}
	results := must(e.Results())
	const want = "pgomea|pgomea (PopulationSize=4)|pgomea (Variant=O-R)|mine|same (lab.sampler, Step=1)|same (gomea.QGOMEA)"
	if got := names(results, algorithmName); got != want {
		t.Errorf("got %s", got)
	}
	if got := names(results, func(r *Result) string { return r.Problem.Name }); got != "ta001 (total flow time)|ta001 (makespan)" {
		t.Errorf("got %s", got)
	}
	if joined := must(Join(e, e.Store, Results(results)).Results()); len(joined) != len(results) || names(joined, algorithmName) != want {
		t.Errorf("joined with itself: %v", Results(joined))
	}

	short, paper := smallExperiment(t), smallExperiment(t)
	paper.Options, paper.Budget = search.Options{}, Budget{Paper: 0.00001}
	if got := names(must(Join(short, paper).Results()), algorithmName); got != "sampler (500 evaluations)|sampler (0.00001 of the papers' evaluations)" {
		t.Errorf("got %s", got)
	}
}

func TestVerify(t *testing.T) {
	e := smallExperiment(t)
	e.Algorithms = []search.Algorithm{gomea.PGOMEA{Variant: gomea.OR, Subsets: [][]int{{0, 1}, {2}}}, sampler{}}
	results := must(e.Results())
	if v := must(Verify(e.Store, 100)); v.Evaluated != 12 || v.Repeated != 6 || len(v.Unchecked) != 1 {
		t.Errorf("the store: %v", v)
	}
	if v := must(Verify(e, 100)); v.Repeated != 12 {
		t.Errorf("the experiment: %v", v)
	}
	edit := func(r *Result, old, new string) {
		must(0, os.WriteFile(r.File, []byte(strings.ReplaceAll(string(must(os.ReadFile(r.File))), old, new)), 0o666))
	}
	edit(results[0], number(results[0].Value), "12345")
	edit(results[1], `"seed":2`, `"seed":9`)
	edit(results[2], "{", "")
	if v, err := Verify(e.Store, 100); err == nil || len(v.Faults) != 3 {
		t.Errorf("got %v and %v", v, err)
	}
}

// BenchmarkOpen loads runs of pGOMEA with their traces.
func BenchmarkOpen(b *testing.B) {
	for _, runs := range []uint64{1200, 12000, 120000} {
		b.Run(fmt.Sprint(runs), func(b *testing.B) {
			e := filled(b, runs)
			for name, source := range map[string]Source{"store": e.Store, "experiment": e} {
				b.Run(name, func(b *testing.B) {
					for b.Loop() {
						if results := must(source.Results()); len(results) != int(runs) || !results[0].Loaded {
							b.Fatal(Results(results))
						}
					}
				})
			}
		})
	}
}

// filled returns an experiment on Taillard's instances whose store holds one real
// run on each instance under every seed.
func filled(b *testing.B, runs uint64) Experiment {
	e := Experiment{Algorithms: []search.Algorithm{gomea.PGOMEA{}}, Options: search.Options{Evaluations: 50000}, Store: Store(b.TempDir())}
	for k := 1; k <= 120; k++ {
		e.Problems = append(e.Problems, catalog.Open(fmt.Sprintf("ta%03d", k)))
	}
	first := must(e.Results())
	e.Seeds = Seeds(0, runs/120-1)
	for i, t := range must(e.tasks()) {
		record := *first[i/len(e.Seeds)].record
		record.Key, record.Seed = t.record.Key, t.record.Seed
		must(0, os.WriteFile(t.store.Path(&record), must(json.Marshal(record)), 0o666))
	}
	return e
}

// BenchmarkWorkers makes 40 runs of a million evaluations, and stores them.
func BenchmarkWorkers(b *testing.B) {
	for _, workers := range []int{1, 2} {
		b.Run(fmt.Sprint(workers), func(b *testing.B) {
			for b.Loop() {
				must(Experiment{
					Problems: []problems.Problem{catalog.Open("ta031"), catalog.Open("ta051")}, Algorithms: []search.Algorithm{gomea.PGOMEA{}},
					Seeds: Seeds(1, 20), Options: search.Options{Evaluations: 1e6}, Workers: workers, Store: Store(b.TempDir()),
				}.Results())
			}
		})
	}
}
