package store

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// Logs is the scratch folder that holds the log of each unfinished run of a slow objective.
const Logs = ".values"

// A log's file is the header and then entries of one size: the fields of Entry,
// little-endian, and their CRC-32. docs/reuse.md describes it.
const (
	logFormat = 1
	logHeader = "permlab values %d\n"
	entrySize = 16 + 8 + 8 + 8 + 4
	// MaxEntries bounds a log's file, and the memory to replay it, to about 400 MB.
	MaxEntries = 8 << 20
)

// An OrderHash stands for an order in a log.
type OrderHash [16]byte

// HashOrder returns the hash of an order.
func HashOrder(order []int) OrderHash {
	data := make([]byte, 0, 4*len(order))
	for _, item := range order {
		data = binary.LittleEndian.AppendUint32(data, uint32(item))
	}
	sum := sha256.Sum256(data)
	return OrderHash(sum[:16])
}

// An Entry is one call of an objective.
type Entry struct {
	Order OrderHash
	Value float64
	// Took is the length of the call, and At the run's clock when it returned.
	Took, At time.Duration
}

func (e Entry) encode() []byte {
	data := append(make([]byte, 0, entrySize), e.Order[:]...)
	for _, word := range []uint64{math.Float64bits(e.Value), uint64(e.Took), uint64(e.At)} {
		data = binary.LittleEndian.AppendUint64(data, word)
	}
	return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data))
}

func decodeEntry(data *[entrySize]byte) (e Entry, sound bool) {
	word := func(at int) uint64 { return binary.LittleEndian.Uint64(data[at:]) }
	e = Entry{OrderHash(data[:16]), math.Float64frombits(word(16)), time.Duration(word(24)), time.Duration(word(32))}
	return e, crc32.ChecksumIEEE(data[:40]) == binary.LittleEndian.Uint32(data[40:])
}

// A Log holds the values that earlier attempts at a run have paid for, and takes
// new ones. It is not safe for concurrent use.
type Log struct {
	store Store
	path  string
	file  *os.File // nil until the first Append
	// end is the size of the file without a torn last entry, or 0 if it has no header.
	end, entries int64

	earlier []Entry // by order, and then as they arrived
	taken   []int32 // at an order's first entry, how many of its entries are used up
}

func (s Store) logPath(key string) string { return filepath.Join(s.Dir, Logs, key) }

// OpenLog reads the log of the run with a key. It need not exist.
func (s Store) OpenLog(key string) (*Log, error) {
	l := &Log{store: s, path: s.logPath(key)}
	f, err := os.Open(l.path)
	if errors.Is(err, fs.ErrNotExist) {
		return l, nil
	} else if err != nil {
		return nil, err
	}
	defer f.Close()
	if err := l.read(bufio.NewReader(f)); err != nil {
		return nil, fmt.Errorf("%s: %w", l.path, err)
	}
	return l, nil
}

// read passes over entries that are damaged. Their values are only asked for again.
func (l *Log) read(r *bufio.Reader) error {
	header, _ := r.ReadSlice('\n') // what is no header is treated as an empty file
	var format int
	if _, err := fmt.Sscanf(string(header), logHeader, &format); err == nil && format > logFormat {
		return ErrNewer
	}
	if string(header) != fmt.Sprintf(logHeader, logFormat) {
		return nil
	}
	l.end = int64(len(header))
	for data := new([entrySize]byte); l.entries < MaxEntries; l.end, l.entries = l.end+entrySize, l.entries+1 {
		if _, err := io.ReadFull(r, data[:]); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			break
		} else if err != nil {
			return err
		}
		if e, sound := decodeEntry(data); sound {
			l.earlier = append(l.earlier, e)
		}
	}
	slices.SortStableFunc(l.earlier, func(a, b Entry) int { return bytes.Compare(a.Order[:], b.Order[:]) })
	l.taken = make([]int32, len(l.earlier))
	return nil
}

// Len returns the number of values from earlier attempts.
func (l *Log) Len() int { return len(l.earlier) }

// Take returns the next of the earlier entries for an order. Each is given out once,
// so a noisy objective's values come back as they came.
func (l *Log) Take(order OrderHash) (e Entry, ok bool) {
	first, found := slices.BinarySearchFunc(l.earlier, order, func(e Entry, order OrderHash) int { return bytes.Compare(e.Order[:], order[:]) })
	if !found {
		return e, false
	}
	next := first + int(l.taken[first])
	if next == len(l.earlier) || l.earlier[next].Order != order {
		return e, false
	}
	l.taken[first]++
	return l.earlier[next], true
}

// Append writes an entry, which from then on survives the end of the process.
func (l *Log) Append(e Entry) (err error) {
	if l.entries >= MaxEntries {
		return fmt.Errorf("%s is full", l.path)
	}
	data := e.encode()
	if l.file == nil {
		if _, err := l.store.Scratch(Logs); err != nil {
			return err
		}
		if l.file, err = os.OpenFile(l.path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666); err != nil {
			return err
		}
		if err := os.Truncate(l.path, l.end); err != nil {
			return err
		}
		if l.end == 0 {
			data = append(fmt.Appendf(nil, logHeader, logFormat), data...)
		}
	}
	_, err = l.file.Write(data)
	l.entries++
	return err
}

// Syncer returns a function that makes the entries so far survive the end of the
// computer. It may be called while the log is in use.
func (l *Log) Syncer() func() {
	file := l.file
	return func() {
		if file != nil {
			_ = file.Sync() // the entries are safe from a kill even so
		}
	}
}

// Close closes the file.
func (l *Log) Close() {
	if l.Syncer()(); l.file != nil {
		l.file.Close()
	}
}

// HasLog reports whether the run with a key has a log.
func (s Store) HasLog(key string) bool {
	_, err := os.Stat(s.logPath(key))
	return err == nil
}

// RemoveLog deletes the log of the run with a key.
func (s Store) RemoveLog(key string) { os.Remove(s.logPath(key)) }
