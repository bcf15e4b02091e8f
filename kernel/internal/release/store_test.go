package release

import (
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/permlab/permlab/gomea/linkage"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/lab"
)

// storesFolder has a store for each release, which that release wrote.
const storesFolder = "testdata/stores"

// A runFile is a stored run, read without the library's help.
type runFile struct {
	Algorithm struct {
		Name     string
		Revision int
		Settings map[string]string
	}
	Problem struct {
		Len       int
		Maximized bool
		Labels    []string
	}
	Seed   uint64
	Budget struct {
		Evaluations int64
		Seconds     float64
		Machine     string
	}
	Stop        search.Stop
	Error       string
	Value       any // a number, or "NaN"
	Order       []int
	Evaluations int64
	Trace       struct{ Values []float64 }
	Snapshots   int
	Details     struct{ Explanation string }
}

func (f runFile) finished() bool { return f.Stop != search.Interrupted && f.Stop != search.Failed }

// A snapshotFile is the side file of a run, likewise.
type snapshotFile struct {
	Snapshots []struct {
		Evaluations    int64
		PopulationSize int `json:"population_size"`
		Members        [][]int
		Dependency     *linkage.Matrix
		Tree           *linkage.Tree
	}
}

// decode reads a JSON file, which is compressed if its name says so.
func decode[T any](t *testing.T, path string) (content T) {
	t.Helper()
	f, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	var r io.Reader = f
	if strings.HasSuffix(path, ".gz") {
		r, err = gzip.NewReader(f)
	}
	if err == nil {
		err = json.NewDecoder(r).Decode(&content)
	}
	if err != nil {
		t.Fatalf("%s: %v", path, err)
	}
	return content
}

// filesIn lists the files below a folder whose names have the given end.
func filesIn(t *testing.T, folder, end string) (paths []string) {
	t.Helper()
	err := filepath.WalkDir(folder, func(path string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(path, end) {
			paths = append(paths, path)
		}
		return err
	})
	if err != nil || paths == nil {
		t.Fatalf("no file in %s ends in %s (%v)", folder, end, err)
	}
	return paths
}

// eachStore runs a test on a copy of each release's store.
func eachStore(t *testing.T, test func(t *testing.T, store string)) {
	releases, err := os.ReadDir(storesFolder)
	if err != nil {
		t.Fatal(err)
	}
	for _, release := range releases {
		t.Run(release.Name(), func(t *testing.T) {
			store := t.TempDir()
			if err := os.CopyFS(store, os.DirFS(filepath.Join(storesFolder, release.Name()))); err != nil {
				t.Fatal(err)
			}
			test(t, store)
		})
	}
}

func same(t *testing.T, path, what string, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: %s is %v, but the file has %v", path, what, got, want)
	}
}

func TestReleasedStoresOpenWhole(t *testing.T) {
	eachStore(t, func(t *testing.T, store string) {
		paths := filesIn(t, store, ".json")
		results, err := lab.Store(store).Results()
		if err != nil || len(results) != len(paths) {
			t.Fatalf("%d of %d runs opened: %v", len(results), len(paths), err)
		}
		covered := map[string]bool{}
		for _, r := range results {
			f := decode[runFile](t, r.File)
			checkRun(t, r, f)
			if f.Snapshots > 0 {
				checkSnapshots(t, r)
			}
			for kind, is := range map[string]bool{
				"own code": f.Seed >= firstOwnSeed, "timed": f.Budget.Seconds > 0, "maximised": f.Problem.Maximized,
				"interrupted": f.Stop == search.Interrupted, "failed": f.Stop == search.Failed, "snapshots": f.Snapshots > 0,
			} {
				covered[kind] = covered[kind] || is
			}
		}
		for kind, is := range covered {
			if !is {
				t.Errorf("the store has no run of this kind: %s", kind)
			}
		}
	})
}

func checkRun(t *testing.T, r *lab.Result, f runFile) {
	var trace []float64
	for _, p := range r.Trace {
		trace = append(trace, p.Value)
	}
	failure := ""
	if r.Err != nil {
		failure = r.Err.Error()
	}
	same(t, r.File, "the algorithm", r.Method, f.Algorithm.Name)
	same(t, r.File, "the settings", r.Settings, f.Algorithm.Settings)
	same(t, r.File, "the problem", []any{r.Problem.Len, r.Problem.Maximized, r.Problem.Labels}, []any{f.Problem.Len, f.Problem.Maximized, f.Problem.Labels})
	same(t, r.File, "the seed", r.Seed, f.Seed)
	same(t, r.File, "the budget", []any{r.Options.Evaluations, r.Options.Time.Seconds()}, []any{f.Budget.Evaluations, f.Budget.Seconds})
	same(t, r.File, "the end", []any{r.Stop, r.Complete(), failure}, []any{f.Stop, f.finished(), f.Error})
	same(t, r.File, "the value", strconv.FormatFloat(r.Value, 'g', -1, 64), fmt.Sprint(f.Value))
	same(t, r.File, "the order", r.Best, f.Order)
	same(t, r.File, "the evaluations", r.Evaluations, f.Evaluations)
	same(t, r.File, "the trace", trace, f.Trace.Values)
	same(t, r.File, "the explanation", r.Explanation, f.Details.Explanation)
}

func checkSnapshots(t *testing.T, r *lab.Result) {
	path := strings.TrimSuffix(r.File, ".json") + ".snapshots.json.gz"
	want := decode[snapshotFile](t, path).Snapshots
	got, err := r.LoadSnapshots()
	if err != nil || len(got) != len(want) {
		t.Fatalf("%s: %d of %d snapshots opened: %v", path, len(got), len(want), err)
	}
	for i, w := range want {
		g := got[i]
		same(t, path, fmt.Sprint("snapshot ", i),
			[]any{g.Evaluations, g.PopulationSize, g.Members, g.Dependency, g.Tree},
			[]any{w.Evaluations, w.PopulationSize, w.Members, w.Dependency, w.Tree})
	}
}

func TestReleasedRunsAreReused(t *testing.T) {
	eachStore(t, func(t *testing.T, store string) {
		declared := builtInRuns(t)
		for _, path := range filesIn(t, store, ".json") {
			if old := decode[runFile](t, path); old.Seed < experimentSeed {
				if err := checkReuse(t, declared[old.Seed], old, store); err != nil {
					t.Errorf("%s: %v", strings.TrimPrefix(path, store), err)
				}
			}
		}
		if !experiment(t, store).Loaded {
			t.Error("the experiment's run was computed again, so its key has changed")
		}
	})
}

// checkReuse asks for a stored run again, and compares it with one made in an empty store.
func checkReuse(t *testing.T, run lab.Run, old runFile, store string) error {
	got, err := perform(run, store)
	if !old.finished() {
		if got != nil && got.Loaded {
			return errors.New("an unfinished run was reused")
		}
		return nil
	}
	if err != nil {
		return err
	}
	fresh, err := perform(run, t.TempDir())
	if err != nil {
		return err
	}
	today := decode[runFile](t, fresh.File)
	var (
		revised       = today.Algorithm.Revision > old.Algorithm.Revision
		otherComputer = today.Budget.Machine != old.Budget.Machine // only a timed run names one
		reusable      = !revised && !otherComputer
		repeatable    = old.Budget.Seconds == 0
	)
	switch {
	case reusable && !got.Loaded:
		return errors.New("it was computed again, so its key has changed")
	case !reusable && got.Loaded:
		return errors.New("it was reused, although it is of another revision or computer")
	case reusable && !slices.Equal(got.Best, old.Order):
		return fmt.Errorf("the order %v was loaded, not %v", got.Best, old.Order)
	case reusable && repeatable && !slices.Equal(today.Trace.Values, old.Trace.Values):
		return errors.New("it is reused, but this seed now gives another result; raise the algorithm's Revision")
	}
	return nil
}
