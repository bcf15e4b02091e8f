//go:build unix

package lab_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/permlab/permlab/internal/shareddata"
	"github.com/permlab/permlab/kernel/internal/nbtest"
)

// Each of these notebooks prints what lab.Run gives beside what a fresh search does.
func TestSharedReuseCases(t *testing.T) {
	report := regexp.MustCompile(`(?m)^(.*) loaded: (\w+) value: (\S+) true value: (\S+)$`)
	for _, name := range []string{"algorithm-inputs", "captured-struct-method", "job-names", "needless", "noisy-damaged", "sync-pool"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			file, err := os.ReadFile(filepath.Join(shareddata.Dir(t), "..", "cases", "reuse", name, "case.ipynb"))
			if err != nil {
				t.Fatal(err)
			}
			var sources []string
			for _, cell := range nbtest.Read(t, file) {
				sources = append(sources, cell.Source)
			}
			last := nbtest.Run(t, t.TempDir(), sources...)[len(sources)-1]
			lines, noisy := report.FindAllStringSubmatch(last.Stdout, -1), name == "noisy-damaged"
			if lines == nil || strings.Contains(last.Text, "damaged") || noisy && !strings.Contains(last.Stderr, "noisy") {
				t.Fatal(last.Text)
			}
			for _, m := range lines {
				if loaded := m[2] == "true"; loaded != (name == "needless") || !noisy && m[3] != m[4] {
					t.Error(m[0])
				}
			}
		})
	}
}

// A step is a cell, and what its output must and must not have.
type step struct {
	source      string
	has, hasNot []string
}

func runSteps(t *testing.T, dir string, steps ...step) {
	t.Helper()
	sources := []string{`
func first(order []int) float64 { return float64(order[0]) }
func ask(run lab.Run) {
	run.Algorithm = cmp.Or[search.Algorithm](run.Algorithm, gomea.PGOMEA{})
	run.Options.Evaluations = 300
	r, err := run.Result()
	lab.Show(err)
	fmt.Printf("%s:%v,%s ", r.Problem.Name, r.Value, map[bool]string{true: "loaded", false: "made"}[r.Loaded])
}`}
	for _, s := range steps {
		sources = append(sources, s.source)
	}
	for i, cell := range nbtest.Run(t, dir, sources...)[1:] {
		for _, want := range steps[i].has {
			if !strings.Contains(cell.Stdout+cell.Stderr, want) {
				t.Errorf("%s\ngave %s\nwithout %q", cell.Source, cell.Text, want)
			}
		}
		for _, unwanted := range steps[i].hasNot {
			if strings.Contains(cell.Text, unwanted) {
				t.Errorf("%s\ngave %s\nwith %q", cell.Source, cell.Text, unwanted)
			}
		}
	}
}

func has(words ...string) []string { return words }

func TestWorkingState(t *testing.T) {
	t.Parallel()
	runSteps(t, t.TempDir(),
		step{`
var memo, weight = map[string]float64{}, 1.0
func remembered(order []int) float64 {
	key := fmt.Sprint(order)
	if _, ok := memo[key]; !ok {
		memo[key] = weight * (1 + first(order))
	}
	return memo[key]
}
var scratch = make([]int, 4)
func sorted(order []int) float64 { copy(scratch, order); return float64(scratch[1]) }
func both() {
	ask(lab.Run{Problem: problems.Func("memo", 4, remembered)})
	ask(lab.Run{Problem: problems.Func("scratch", 4, sorted)})
}
%%
both()
both()
weight = 2 // the memo now misleads the objective
ask(lab.Run{Problem: problems.Func("memo", 4, remembered)})`,
			has("memo:1,made scratch:0,made memo:1,loaded scratch:0,loaded memo:1,made"), has("Note")},
		step{"%%\nweight = 2\nask(lab.Run{Problem: problems.Func(\"memo\", 4, remembered)})", has("memo:2,made"), nil},
		step{"%%\nboth()", has("memo:1,loaded scratch:0,loaded"), nil},

		// The second seed starts from what the first has left, so it must not be loaded alone.
		step{`
type Greedy struct{}
var patience = 1
func (Greedy) Search(s *search.Session) error {
	for range patience {
		s.Cost(s.Rand().Perm(s.Len()))
	}
	patience *= 10
	return nil
}
var study = lab.Experiment{Problems: catalog.Set("ta001"), Algorithms: []search.Algorithm{Greedy{}}, Seeds: lab.Seeds(1, 2)}
%%
lab.Show(study)`, has("an earlier run has changed"), nil},
		step{"%%\nstudy.Seeds = lab.Seeds(2, 2)\nr, _ := study.Results()\nfmt.Println(r[0].Evaluations, r[0].Loaded)", has("1 false"), nil},

		// No list shows this noise, and the probes miss it.
		step{`
func rarely(order []int) float64 {
	if !slices.Equal(order, []int{2, 1, 0, 4, 3}) {
		return 1e9
	}
	all, sum := map[int]bool{}, 0
	for i := range 1000 {
		all[i] = true
	}
	for i := range all {
		sum = (sum*31 + i) % 999999937
	}
	return float64(sum)
}
var rare = lab.Run{Problem: problems.Func("rare", 5, rarely), Algorithm: gomea.PGOMEA{Seeding: gomea.Seeding{Orders: [][]int{{2, 1, 0, 4, 3}}}}}
%%
ask(rare)`, has("made"), has("Note")},
		step{"%%\nask(rare)", has("made", "noisy"), has("damaged")},
	)
}

func TestWhatAnAlgorithmAsksOfItsSession(t *testing.T) {
	t.Parallel()
	runSteps(t, t.TempDir(),
		step{`
type Known struct{ Best float64 }
func (Known) Len() int { return 5 }
func (Known) Evaluate(order []int) float64 { return first(order) }
func (Known) Describe() problems.Info { return problems.Info{Name: "known", References: []problems.Reference{{Value: best}}} }
var best = 3.0
type Content struct{}
func (Content) Search(s *search.Session) error {
	s.Cost([]int{int(problems.Describe(s.Problem()).References[0].Value), 0, 1, 2, 7 - int(best)})
	return nil
}
type Wide struct{}
func (Wide) Search(s *search.Session) error { s.Cost([]int{s.Workers(), 0, 3 - s.Workers(), 3, 4}); return nil }
type Hasty struct{}
func (Hasty) Search(s *search.Session) error {
	for s.Elapsed() < time.Millisecond {
		s.Cost(problems.Identity(5))
	}
	return nil
}
func all(workers int) {
	ask(lab.Run{Problem: Known{}})
	ask(lab.Run{Problem: Known{}, Algorithm: Content{}})
	ask(lab.Run{Problem: Known{}, Algorithm: Wide{}, Options: search.Options{Workers: workers}})
	ask(lab.Run{Problem: Known{}, Algorithm: Hasty{}})
	ask(lab.Run{Problem: Known{}, Algorithm: Hasty{}, Options: search.Options{Time: time.Minute}})
}
%%
all(1)`, has("reads the clock, through Elapsed"), has("loaded")},
		step{"%%\nbest = 4\nall(2)", has("known:0,loaded known:4,made known:2,made known:0,made known:0,loaded"), nil},
	)
}

func TestVersionInANotebook(t *testing.T) {
	t.Parallel()
	const simulator = `
var calls int
func simulate(order []int) float64 {
	calls++
	return first(order) + OFFSET + 0*rand.Float64()
}
var run = lab.Run{Problem: problems.Func("plant", 5, simulate), Version: "1"}
%%
ask(run)
fmt.Print(calls, " calls")`
	offset := func(n string) string { return strings.Replace(simulator, "OFFSET", n, 1) }
	runSteps(t, t.TempDir(),
		step{offset("1"), has("plant:1,made 300 calls"), has("Note")},
		step{offset("1"), has("plant:1,loaded 0 calls"), has("Note")},
		step{offset("2"), has("plant:1,loaded 0 calls", `The code of plant has changed, but Version is still "1"`), nil},
		step{"%%\nrun.Version = \"2\"\nask(run)", has("plant:2,made"), has("Note")},
	)
}

// A closure is asked what it holds while other goroutines are calling closures.
func TestRunsFromSeveralGoroutines(t *testing.T) {
	t.Parallel()
	const cell = `%%
var wg sync.WaitGroup
for k := range 8 {
	wg.Go(func() {
		for seed := range uint64(20) {
			ask(lab.Run{Problem: problems.Func("p", 6, func(o []int) float64 { return first(o) + float64(k) }), Options: search.Options{Seed: seed}})
		}
	})
}
wg.Wait()`
	runSteps(t, t.TempDir(), step{cell, has("p:0,made", "p:7,made"), has("loaded", "Note", "panic")}, step{cell, has("p:7,loaded"), has("made")})
}

// The library's digest is a part of the flags with which cells are built.
func TestAnUpgradeRecomputesWhatCallsIntoTheLibrary(t *testing.T) {
	t.Parallel()
	const cell = `
type FromNEH struct{}
func (FromNEH) Search(s *search.Session) error {
	s.Problem().(interface{ NEH(problems.Budget) problems.Solution }).NEH(s)
	return nil
}
%%
ask(lab.Run{Problem: catalog.Open("ta001"), Algorithm: FromNEH{}})
ask(lab.Run{Problem: problems.Func("mine", 5, first)})`
	dir := t.TempDir()
	flags := nbtest.Run(t, dir, "!echo $GOFLAGS")[0].Stdout
	upgraded := "%env GOFLAGS \"" + strings.Replace(strings.TrimSpace(flags), "OUTLINE=", "OUTLINE=newer", 1) + "\"\n"
	runSteps(t, dir, step{cell, has("made mine:0,made"), nil}, step{cell, has("loaded mine:0,loaded"), nil}, step{upgraded + cell, has("made mine:0,loaded"), has("Note")},
		step{"%env GOFLAGS -buildvcs=false\n" + cell, has("made mine:0,made", "without the kernel's settings"), nil})
}
