package store

import (
	"cmp"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/atomicfile"
)

// Put stores a run and returns the one that the store now holds. That is another
// if a process finished the same run first, unless replace is set, or if an
// earlier interrupted attempt came further. If the snapshots do not fit, the run is
// stored without them, and r says so.
func (s Store) Put(r *Record, snapshots []search.Snapshot, replace bool) (*Record, error) {
	r.Format = Format
	old, err := s.Find(r, r.Stop)
	if err != nil {
		return nil, err
	}
	kept := old
	switch {
	case old != nil && r.Complete() && !replace:
	case old != nil && r.Stop == search.Interrupted && old.Evaluations > r.Evaluations:
	case len(snapshots) == 0:
		kept, err = s.putRecord(r, replace)
	default:
		if err = writeSnapshots(s.Path(r), snapshots); err == nil {
			kept, err = s.putRecord(r, replace)
		}
		if err != nil {
			os.Remove(snapshotPath(s.Path(r))) // it may have taken the last of the room
			r.Snapshots, r.SnapshotError = new(0), cmp.Or(errors.Unwrap(err), err).Error()
			kept, err = s.putRecord(r, replace)
		}
	}
	if err != nil {
		return nil, err
	}
	s.forgetAttempts(r)
	return kept, nil
}

// forgetAttempts removes the unfinished attempts that a stored run outdoes.
func (s Store) forgetAttempts(r *Record) {
	if r.Stop == search.Interrupted {
		return
	}
	if old, _ := s.Find(r, search.Interrupted); old != nil && (r.Complete() || r.Evaluations >= old.Evaluations) {
		s.Forget(r, search.Interrupted)
	}
	if r.Complete() {
		s.Forget(r, search.Failed)
	}
}

func (s Store) putRecord(r *Record, replace bool) (*Record, error) {
	data, err := json.Marshal(r)
	if err != nil {
		return nil, err
	}
	kept := r
	move := func(from, to string) error {
		if r.Complete() && !replace {
			// Unlike a rename, a link never replaces. Not every file system has them.
			err := os.Link(from, to)
			if err == nil {
				return nil
			}
			if first, err := s.Find(r, r.Stop); first != nil || err != nil {
				kept = first
				return err
			}
		}
		return os.Rename(from, to)
	}
	if err := atomicfile.Place(s.Path(r), 0o666, atomicfile.Bytes(append(data, '\n')), move); err != nil {
		return nil, err
	}
	return kept, nil
}

// Forget removes the attempt at a run that was interrupted, or that failed.
func (s Store) Forget(run *Record, stop search.Stop) {
	if old, _ := s.Find(run, stop); old != nil {
		os.Remove(s.Path(old))
		os.Remove(snapshotPath(s.Path(old)))
	}
}

// Scratch creates a folder in the store that git ignores, and returns its path.
// It fails if the store cannot be written to.
func (s Store) Scratch(name string) (string, error) {
	dir := filepath.Join(s.Dir, name)
	return dir, atomicfile.Write(filepath.Join(dir, ".gitignore"), 0o666, []byte("*\n"))
}

// Claims is the scratch folder that Claim needs.
const Claims = ".claims"

// Claim tells other processes that this one is making a run, and reports false
// if one of them already is. A claim ends with its process. It only saves work,
// so where the file system has no locks, every claim succeeds.
func (s Store) Claim(key string) (release func(), ok bool) {
	lock := flock.New(filepath.Join(s.Dir, Claims, key), flock.SetPermissions(0o666))
	if ok, err := lock.TryLock(); !ok {
		return func() {}, err != nil
	}
	return func() {
		os.Remove(lock.Path())
		lock.Close()
	}, true
}
