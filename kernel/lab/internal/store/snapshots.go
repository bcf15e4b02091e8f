package store

import (
	"compress/gzip"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/atomicfile"
)

type snapshotFile struct {
	Format    int
	Snapshots []search.Snapshot
}

const maxSnapshotText = 256 << 20

func snapshotPath(run string) string { return strings.TrimSuffix(run, ".json") + ".snapshots.json.gz" }

func writeSnapshots(run string, snapshots []search.Snapshot) error {
	data, err := marshalMirrored(snapshotFile{Format, snapshots})
	if err != nil {
		return err
	}
	return atomicfile.Place(snapshotPath(run), 0o666, func(w io.Writer) error {
		z, _ := gzip.NewWriterLevel(w, gzip.BestSpeed)
		if _, err := z.Write(data); err != nil {
			return err
		}
		return z.Close()
	}, os.Rename)
}

// LacksSnapshots reports whether a run was made without snapshots, or their file is gone.
func (s Store) LacksSnapshots(r *Record) bool {
	if r.Snapshots == nil || *r.Snapshots == 0 {
		return r.Snapshots == nil
	}
	_, err := os.Stat(snapshotPath(s.Path(r)))
	return err != nil
}

// Snapshots reads the snapshots of the run in a file, and sets them aside if
// they are damaged.
func (s Store) Snapshots(run string) ([]search.Snapshot, error) {
	path := snapshotPath(run)
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	var (
		data    []byte
		head    struct{ Format int }
		content snapshotFile
	)
	z, err := gzip.NewReader(f)
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(z, maxSnapshotText))
	}
	f.Close()
	if err == nil {
		err = unmarshalMirrored(data, &content)
	}
	if head.Format = content.Format; err != nil {
		_ = json.Unmarshal(data, &head)
	}
	if head.Format > Format {
		return nil, fmt.Errorf("%s: %w", path, ErrNewer)
	}
	if err != nil {
		s.SetAside(path, err)
		return nil, fmt.Errorf("%s was damaged: %w", path, err)
	}
	return content.Snapshots, nil
}
