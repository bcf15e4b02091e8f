package lab

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/permlab/permlab/kernel/lab/internal/store"
)

// A Store is the folder in which runs are kept. The empty one stands for the
// folder that PERMLAB_STORE names, or else permlab-store in the working folder.
type Store string

func (s Store) open() store.Store {
	return store.Store{
		Dir: cmp.Or(string(s), os.Getenv("PERMLAB_STORE"), "permlab-store"),
		Damaged: func(path string, cause error) {
			notice("%s is damaged and was set aside: %v", path, cause)
		},
	}
}

// Results returns every run in the store, by algorithm, instance and seed, and
// named as by [Join]. It computes nothing. Runs made before an objective or an
// algorithm was edited are among them, under names of their own.
func (s Store) Results() ([]*Result, error) { return s.read(s.open()) }

func (Store) read(folder store.Store) ([]*Result, error) {
	files, err := folder.All()
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("lab: there is no store at %s", folder.Dir)
	} else if err != nil {
		return nil, fmt.Errorf("lab: %w", err)
	}
	// A label is no part of a key, so runs of one algorithm may have been stored under
	// several. They take the latest.
	latest := map[[2]string]*store.Record{}
	algorithmOf := func(f store.File) [2]string { return [2]string{f.Algorithm.Name, f.Algorithm.Identity} }
	for _, f := range files {
		if other := latest[algorithmOf(f)]; other == nil || f.Environment.Ended.After(other.Environment.Ended) {
			latest[algorithmOf(f)] = f.Record
		}
	}
	results := make([]*Result, len(files))
	for i, f := range files {
		f.Algorithm.Label = latest[algorithmOf(f)].Algorithm.Label
		results[i] = newResult(f.Record, f.Path)
		results[i].Loaded = true
	}
	if results, err = distinguish(results); err != nil {
		return nil, err
	}
	slices.SortStableFunc(results, func(a, b *Result) int {
		return cmp.Or(cmp.Compare(a.Algorithm, b.Algorithm), cmp.Compare(a.Problem.Len, b.Problem.Len),
			cmp.Compare(a.Problem.Name, b.Problem.Name), cmp.Compare(a.Seed, b.Seed))
	})
	return results, nil
}
