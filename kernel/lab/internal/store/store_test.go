package store

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/atomicfile"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// fixture copies the store of format 1, which holds one run with snapshots.
func fixture(t *testing.T) (Store, File, *[]string) {
	var damaged []string
	s := Store{Dir: t.TempDir(), Damaged: func(path string, _ error) { damaged = append(damaged, path) }}
	must(0, os.CopyFS(s.Dir, os.DirFS("testdata/format1")))
	return s, must(s.All())[0], &damaged
}

func TestFormat1IsRead(t *testing.T) {
	s, f, _ := fixture(t)
	r, snapshots := f.Outcome(), must(s.Snapshots(f.Path))
	if r.Algorithm != "pgomea" || r.Problem.Name != "ta001" || r.Seed != 1 || r.Evaluations != 300 || r.Trace[0].Evaluations != 1 || s.Path(f.Record) != f.Path {
		t.Errorf("got %+v", r)
	}
	if len(snapshots) != *f.Snapshots || snapshots[0].Dependency.N != 20 || len(snapshots[0].Tree.Merges) != 19 {
		t.Errorf("got %+v", snapshots)
	}
}

// fill sets everything within v to something that is not zero.
func fill(t *testing.T, v reflect.Value, float float64) {
	switch v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() {
			fill(t, v.Field(i), float)
		}
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(t, v.Elem(), float)
	case reflect.Slice, reflect.Array:
		if v.Kind() == reflect.Slice {
			v.Set(reflect.MakeSlice(v.Type(), 2, 2))
		}
		for i := range v.Len() {
			fill(t, v.Index(i), float)
		}
	case reflect.Map:
		key, element := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()
		fill(t, key, float)
		fill(t, element, float)
		v.Set(reflect.MakeMap(v.Type()))
		v.SetMapIndex(key, element)
	case reflect.Float32, reflect.Float64:
		v.SetFloat(float)
	case reflect.String:
		v.SetString("text")
	case reflect.Bool:
		v.SetBool(true)
	default:
		if !v.CanInt() && !v.CanUint() {
			t.Fatalf("the store cannot keep a %v", v.Type())
		}
		v.Set(reflect.ValueOf(7).Convert(v.Type()))
	}
}

// This fails if search.Result or search.Snapshot gains a field that the store would lose.
func TestEveryFieldIsKept(t *testing.T) {
	for _, float := range []float64{0.1, 0, -3, 1e300, math.Inf(1), math.Inf(-1), math.NaN()} {
		var want search.Result
		fill(t, reflect.ValueOf(&want).Elem(), float)
		want.Seconds, want.Trace[0].Seconds, want.Trace[1].Seconds = 1.5, 0.25, 0.5 // times are rounded
		s, run := Store{}, filepath.Join(t.TempDir(), "run.json")
		written := &Record{Algorithm: Algorithm{Name: want.Algorithm}, Seed: want.Seed}
		must(0, written.SetOutcome(want))
		must(0, writeSnapshots(run, want.Snapshots))

		read := new(Record)
		must(0, json.Unmarshal(must(json.Marshal(written)), read))
		got := read.Outcome()
		got.Problem, got.Snapshots = want.Problem, must(s.Snapshots(run))
		if a, b := must(marshalMirrored(got)), must(marshalMirrored(want)); !bytes.Equal(a, b) || !math.IsNaN(float) && !reflect.DeepEqual(got, want) {
			t.Errorf("got  %s\nwant %s", a, b)
		}
	}
}

func TestDamagedFilesAreSetAside(t *testing.T) {
	for name, damage := range map[string]func(string) string{
		"truncated": func(s string) string { return s[:len(s)/2] },
		"empty":     func(string) string { return "" },
		"not a run": func(string) string { return "{}" },
		"order":     func(s string) string { return strings.Replace(s, `"order":[`, `"order":[0,`, 1) },
		"value": func(s string) string {
			return strings.Replace(s, `"evaluations","value":`, `"evaluations","value":1`, 1)
		},
		"another run": func(s string) string { return strings.Replace(s, `"key":"`, `"key":"0`, 1) },
	} {
		s, f, damaged := fixture(t)
		other := *f.Record
		other.Key = strings.Repeat("a", 32)
		must(s.Put(&other, nil, false))
		text := damage(string(must(os.ReadFile(f.Path))))
		must(0, os.WriteFile(f.Path, []byte(text), 0o666))
		if all := must(s.All()); len(all) != 1 || len(*damaged) != 1 || string(must(os.ReadFile((*damaged)[0]))) != text || s.Has(f.Record, "") {
			t.Errorf("%s: %d runs, set aside %v", name, len(all), *damaged)
		}
	}
}

func TestNewerAndForeignFilesAreLeftAlone(t *testing.T) {
	s, f, damaged := fixture(t)
	must(0, os.WriteFile(filepath.Join(s.Dir, "notes.json"), []byte("{"), 0o666))
	const newer = `{"order":"of another type","format":2}`
	must(0, os.WriteFile(f.Path, []byte(newer), 0o666))
	_, reading := s.All()
	_, writing := s.Put(f.Record, nil, true)
	if !errors.Is(reading, ErrNewer) || !errors.Is(writing, ErrNewer) || string(must(os.ReadFile(f.Path))) != newer || len(*damaged) > 0 {
		t.Errorf("reading: %v; writing: %v; set aside: %v", reading, writing, *damaged)
	}
}

func TestFinishedRunsWin(t *testing.T) {
	s, f, _ := fixture(t)
	second, interrupted := *f.Record, *f.Record
	second.Seconds, interrupted.Stop = 99, search.Interrupted
	if kept := must(s.Put(&second, nil, false)); kept.Seconds != f.Seconds {
		t.Error("a finished run was replaced")
	}
	must(s.Put(&interrupted, nil, false))
	if all := must(s.All()); len(all) != 1 || !all[0].Complete() {
		t.Errorf("got %+v", all)
	}
}

func TestFailedWriteLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	err := atomicfile.Place(filepath.Join(dir, "file"), 0o666, func(w io.Writer) error {
		fmt.Fprint(w, "half")
		return io.ErrShortWrite
	}, os.Rename)
	if left := must(os.ReadDir(dir)); err == nil || len(left) > 0 {
		t.Errorf("got %v, and left %v", err, left)
	}
}

func TestSlug(t *testing.T) {
	for text, want := range map[string]string{"IG_rs 50%": "ig_rs-50", "../x": "x", "..": "_", "</script>": "script", "=1+1": "1-1", "NUL": "nul_", "slurm": "slurm_", "名": "_"} {
		if got := Slug(text); got != want {
			t.Errorf("Slug(%q) = %q, want %q", text, got, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, path := range must(filepath.Glob("testdata/format1/*/*/*.json")) {
		f.Add(must(os.ReadFile(path)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		r, err := decode(data)
		if err != nil {
			return
		}
		r.Outcome()
		if text, err := json.Marshal(r); err == nil {
			if _, err := decode(text); err != nil {
				t.Errorf("what was read cannot be read again: %v", err)
			}
		}
	})
}
