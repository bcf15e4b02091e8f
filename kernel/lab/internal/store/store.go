// Package store keeps runs in a folder, as one JSON file each.
//
// A file is written whole under another name and then moved into place, and its
// name holds the run's key. So no lock is needed: processes may share a store,
// and stores merge by copying.
package store

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/permlab/permlab/gomea/search"
)

// A Store is a folder of runs. It need not exist until one is written.
type Store struct {
	Dir string
	// Damaged, if not nil, is told of each file that is set aside.
	Damaged func(path string, cause error)
}

// ErrNewer marks a file from a later version of the format.
var ErrNewer = errors.New("it was written by a newer permlab; upgrade to read it")

const keyInName = 16

var (
	runFile  = regexp.MustCompile(`^seed-\d+-([0-9a-f]{16})(?:\.(interrupted|failed))?\.json$`)
	notPlain = regexp.MustCompile(`[^a-z0-9_]+`)
	reserved = regexp.MustCompile(`^(con|prn|aux|nul|com\d|lpt\d|slurm)$`)
)

// Slug turns any text into a short file name that is safe on every system.
func Slug(text string) string {
	slug := strings.Trim(notPlain.ReplaceAllString(strings.ToLower(text), "-"), "-")
	if slug = slug[:min(len(slug), 40)]; slug == "" || reserved.MatchString(slug) {
		slug += "_"
	}
	return slug
}

// stem returns the path of a run's files, without their endings.
func (s Store) stem(r *Record) string {
	return filepath.Join(s.Dir, Slug(r.Algorithm.Name), Slug(r.Problem.Name), fmt.Sprintf("seed-%d-%s", r.Seed, r.Key[:keyInName]))
}

// ending keeps unfinished runs apart, so that no copy of one replaces a finished run.
func ending(stop search.Stop) string {
	if stop == search.Interrupted || stop == search.Failed {
		return "." + string(stop)
	}
	return ""
}

// Path returns the file of a run.
func (s Store) Path(r *Record) string { return s.stem(r) + ending(r.Stop) + ".json" }

// Has reports whether there is a file for the run if it ended as stop says.
// The empty reason stands for every complete run.
func (s Store) Has(run *Record, stop search.Stop) bool {
	_, err := os.Stat(s.stem(run) + ending(stop) + ".json")
	return err == nil
}

// Find returns the stored run that has the key, seed and names of run, and that
// ended as stop says. It returns nil if there is none.
func (s Store) Find(run *Record, stop search.Stop) (*Record, error) {
	r, err := s.read(s.stem(run) + ending(stop) + ".json")
	if r != nil && r.Key != run.Key {
		return nil, nil
	}
	return r, err
}

// read returns nil and no error for a file that is absent or was set aside.
func (s Store) read(path string) (*Record, error) {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	r, err := decode(data)
	if errors.Is(err, ErrNewer) {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if m := runFile.FindStringSubmatch(filepath.Base(path)); err == nil &&
		(m[1] != r.Key[:keyInName] || m[2] != strings.TrimPrefix(ending(r.Stop), ".")) {
		err = errors.New("it holds another run than its name says")
	}
	if err != nil {
		s.SetAside(path, err)
		return nil, nil
	}
	return r, nil
}

func decode(data []byte) (*Record, error) {
	r := new(Record)
	err := json.Unmarshal(data, r)
	if err != nil {
		// A later format may give a field another type.
		var head struct{ Format int }
		_ = json.Unmarshal(data, &head)
		r.Format = head.Format
	}
	switch {
	case r.Format > Format:
		return nil, ErrNewer
	case err != nil:
		return nil, err
	}
	return r, r.check()
}

// SetAside renames a damaged file so that it is no longer read.
func (s Store) SetAside(path string, cause error) {
	aside := path + ".damaged"
	for n := 2; ; n++ {
		if _, err := os.Lstat(aside); err != nil {
			break
		}
		aside = fmt.Sprintf("%s.%d.damaged", path, n)
	}
	if os.Rename(path, aside) != nil {
		aside = path // a read-only store; the file is passed over all the same
	}
	if s.Damaged != nil {
		s.Damaged(aside, cause)
	}
}

// A File is a run with the path that it was read from.
type File struct {
	*Record
	Path string
}

// All returns every run, each key once: finished if it ever was, and else its
// latest attempt. It goes on past files that it must refuse, and reports the first.
func (s Store) All() ([]File, error) {
	var files []File
	// The separator makes the walk follow a store that is a symbolic link.
	root := filepath.Clean(s.Dir) + string(filepath.Separator)
	err := filepath.WalkDir(root, func(path string, d fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case d.IsDir() && path != root && (strings.HasPrefix(d.Name(), ".") || d.Name() == "slurm"):
			return fs.SkipDir
		case !d.IsDir() && runFile.MatchString(d.Name()):
			files = append(files, File{Path: path})
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	err = Each(len(files), func(i int) (err error) {
		files[i].Record, err = s.read(files[i].Path)
		return err
	})
	kept, place := files[:0], make(map[string]int, len(files))
	for _, f := range files {
		if f.Record == nil {
			continue
		}
		if i, ok := place[f.Key]; !ok {
			place[f.Key], kept = len(kept), append(kept, f)
		} else if old := kept[i]; !old.Complete() && (f.Complete() || f.Environment.Ended.After(old.Environment.Ended)) {
			kept[i] = f
		}
	}
	return kept, err
}

// Each calls read(0) to read(n-1) on all cores, and returns the first error.
func Each(n int, read func(i int) error) error {
	var (
		wg   sync.WaitGroup
		next atomic.Int64
		errs = make([]error, n)
	)
	for range min(n, 2*runtime.GOMAXPROCS(0)) {
		wg.Go(func() {
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				errs[i] = read(i)
			}
		})
	}
	wg.Wait()
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}
