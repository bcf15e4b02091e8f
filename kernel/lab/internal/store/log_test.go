package store

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/permlab/permlab/internal/atomicfile"
)

// The fixture was packed by Python, from the description of the format.
const logFixture = "testdata/format1/.values/key"

func TestLogOfFormat1(t *testing.T) {
	l, err := Store{Dir: "testdata/format1"}.OpenLog("key")
	if err != nil {
		t.Fatal(err)
	}
	twice, once := HashOrder([]int{2, 0, 1}), HashOrder([]int{0, 1, 2})
	const ms = time.Millisecond
	for _, want := range []Entry{{twice, 7.5, 20 * ms, 20 * ms}, {twice, 8.25, 10 * ms, 60 * ms}, {once, math.Inf(1), 30 * ms, 50 * ms}} {
		if got, ok := l.Take(want.Order); !ok || got != want {
			t.Errorf("got %v, want %v", got, want)
		}
	}
	for _, order := range []OrderHash{twice, once, HashOrder([]int{1, 2, 0})} {
		if got, ok := l.Take(order); ok {
			t.Errorf("there is also %v", got)
		}
	}
}

// Whatever a log holds, an entry that is added comes back with all that was sound.
func FuzzLog(f *testing.F) {
	whole, err := os.ReadFile(logFixture)
	if err != nil {
		f.Fatal(err)
	}
	for _, cut := range []int{0, 9, 17, 30, 17 + entrySize, len(whole) - 1, len(whole)} {
		f.Add(whole[:cut])
	}
	f.Add(append(append(whole[:20:20], 0xff), whole[21:]...))
	f.Add([]byte("permlab values 2\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		s := Store{Dir: t.TempDir()}
		if err := atomicfile.Write(filepath.Join(s.Dir, Logs, "key"), 0o666, data); err != nil {
			t.Fatal(err)
		}
		l, err := s.OpenLog("key")
		if string(data) == "permlab values 2\n" && !errors.Is(err, ErrNewer) {
			t.Fatalf("a newer format gave %v", err)
		}
		if errors.Is(err, ErrNewer) {
			return
		}
		added := Entry{Order: HashOrder([]int{3, 1, 0, 2}), Value: 4}
		if err := errors.Join(err, l.Append(added)); err != nil {
			t.Fatal(err)
		}
		l.Close()
		again, err := s.OpenLog("key")
		if err != nil {
			t.Fatal(err)
		}
		if got, _ := again.Take(added.Order); got != added || again.Len() != l.Len()+1 {
			t.Errorf("of %d entries and %v, %d came back and %v", l.Len(), added, again.Len(), got)
		}
	})
}
