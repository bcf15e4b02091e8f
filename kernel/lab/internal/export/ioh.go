package export

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/permlab/permlab/kernel/lab/internal/store"
)

// The layout is that of IOHexperimenter 0.3 (de Nobel et al. 2024).
type (
	iohIndex struct {
		Version      string            `json:"version"`
		Suite        string            `json:"suite"`
		FunctionID   int               `json:"function_id"`
		FunctionName string            `json:"function_name"`
		Maximization bool              `json:"maximization"`
		Algorithm    map[string]string `json:"algorithm"`
		Attributes   []string          `json:"attributes"`
		Scenarios    [1]iohScenario    `json:"scenarios"`

		data []byte
	}
	iohScenario struct {
		Dimension int      `json:"dimension"`
		Path      string   `json:"path"`
		Runs      []iohRun `json:"runs"`
	}
	iohRun struct {
		Instance int     `json:"instance"`
		Evals    int64   `json:"evals"`
		Best     iohBest `json:"best"`
	}
	iohBest struct {
		Evals int64       `json:"evals"`
		Y     store.Float `json:"y"`
		X     []int       `json:"x"`
	}
)

// manifest lists the files of an export, so that the next one replaces just those.
const manifest = ".permlab-export"

// IOH writes a folder in IOHprofiler's format: one function for each instance. It
// returns how many rows it left out, for having no trace that ends at a finite value.
func IOH(dir string, rows []Row) (omitted int, err error) {
	indexes, folders, functions := map[string]*iohIndex{}, map[string]string{}, map[string]int{}
	for _, r := range rows {
		if r.Value == nil || math.IsInf(float64(*r.Value), 0) || len(r.Trace.Values) == 0 {
			omitted++
			continue
		}
		if folders[r.Algorithm] == "" {
			folders[r.Algorithm] = fmt.Sprintf("%d-%s", len(folders)+1, store.Slug(r.Algorithm))
		}
		if functions[r.Instance] == 0 {
			functions[r.Instance] = len(functions) + 1
		}
		id, slug := functions[r.Instance], store.Slug(r.Instance)
		name := fmt.Sprintf("%s/IOHprofiler_f%d_%s.json", folders[r.Algorithm], id, slug)
		if indexes[name] == nil {
			indexes[name] = &iohIndex{
				Version: "0.3.23", Suite: "permlab", FunctionID: id, FunctionName: r.Instance, Maximization: r.Maximized,
				Algorithm: map[string]string{"name": r.Algorithm, "info": ""}, Attributes: []string{"evaluations", "raw_y"},
				Scenarios: [1]iohScenario{{Dimension: len(r.Order), Path: fmt.Sprintf("data_f%d_%s/IOHprofiler_f%d_DIM%d.dat", id, slug, id, len(r.Order))}},
			}
		}
		indexes[name].add(r)
	}
	if len(indexes) == 0 {
		return omitted, errors.New("there is no complete run with a trace to export")
	}
	files := map[string][]byte{}
	for name, x := range indexes {
		if files[name], err = json.Marshal(x); err != nil {
			return omitted, err
		}
		files[path.Join(path.Dir(name), x.Scenarios[0].Path)] = x.data
	}
	return omitted, replace(dir, files)
}

func (x *iohIndex) add(r Row) {
	x.data = append(x.data, "evaluations raw_y\n"...)
	last := r.Trace.Evaluations[len(r.Trace.Evaluations)-1]
	if r.Trace.Evaluations[0] > 1 {
		// iohinspector starts a new run at evaluation 1 and nowhere else, but a
		// constructive method has no order yet.
		worst := math.Inf(1)
		if r.Maximized {
			worst = -worst
		}
		x.data = fmt.Appendf(x.data, "1 %s\n", decimal(worst))
	}
	for i, value := range r.Trace.Values {
		x.data = fmt.Appendf(x.data, "%d %s\n", r.Trace.Evaluations[i], decimal(value))
	}
	if r.Evaluations > last {
		x.data = fmt.Appendf(x.data, "%d %s\n", r.Evaluations, decimal(float64(*r.Value)))
	}
	x.Scenarios[0].Runs = append(x.Scenarios[0].Runs, iohRun{1, max(r.Evaluations, last), iohBest{last, *r.Value, r.Order}})
}

// decimal always writes a point, so that readers take the column for floats.
func decimal(x float64) string {
	text := number(new(store.Float(x)))
	if !strings.ContainsAny(text, ".ef") {
		text += ".0"
	}
	return text
}

// replace writes files into a folder that is new, empty or an earlier export.
func replace(dir string, files map[string][]byte) error {
	earlier, err := os.ReadFile(filepath.Join(dir, manifest))
	if errors.Is(err, fs.ErrNotExist) {
		if entries, _ := os.ReadDir(dir); len(entries) > 0 {
			return fmt.Errorf("%s is not empty and is no earlier export; name a new folder", dir)
		}
	} else if err != nil {
		return err
	}
	for name := range strings.FieldsSeq(string(earlier)) {
		for ; filepath.IsLocal(name) && name != "."; name = path.Dir(name) {
			os.Remove(filepath.Join(dir, name)) // a folder goes only once it is empty
		}
	}
	names := slices.Sorted(maps.Keys(files))
	files[manifest] = []byte(strings.Join(names, "\n") + "\n")
	for _, name := range append([]string{manifest}, names...) {
		name, content := filepath.Join(dir, name), files[name]
		if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, content, 0o666)); err != nil {
			return err
		}
	}
	return nil
}
