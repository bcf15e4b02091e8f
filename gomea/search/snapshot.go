package search

import (
	"slices"

	"github.com/permlab/permlab/gomea/linkage"
)

// A Snapshot is a view of one population as one of its generations begins.
type Snapshot struct {
	// Evaluations, Seconds and Best, the best value so far, are filled in by the session.
	Evaluations int64
	Seconds     float64
	Best        float64

	// Generation counts the population's generations, from 0.
	Generation     int
	PopulationSize int
	// Mean is the members' mean value, in the problem's own units.
	Mean float64
	// Diversity is the mean normalised Kendall-tau distance between members:
	// 0 if all are the same, and about 0.5 if they are random.
	Diversity float64
	// Dependency is the matrix that Tree was learned from. It is nil if the
	// algorithm learns none, or if the problem has over 1,000 items.
	Dependency *linkage.Matrix
	// Tree is the linkage tree, or nil.
	Tree *linkage.Tree
}

func (s *Snapshot) bytes() int {
	size := 128
	if s.Dependency != nil {
		size += 4 * len(s.Dependency.Lower)
	}
	if s.Tree != nil {
		size += 24 * len(s.Tree.Merges)
	}
	return size
}

const (
	maxSnapshots     = 64
	maxSnapshotBytes = 8 << 20
	albumBits        = 4
)

// An album takes one snapshot in each bucket of evaluations, and thins them out
// when it is full.
type album struct {
	snapshots []Snapshot
	widenings int
}

func (a *album) same(x, y int64) bool {
	return bucket(x, albumBits-a.widenings) == bucket(y, albumBits-a.widenings)
}

func (a *album) full() bool {
	size := 0
	for i := range a.snapshots {
		size += a.snapshots[i].bytes()
	}
	return len(a.snapshots) > maxSnapshots || size > maxSnapshotBytes && len(a.snapshots) > 1
}

// Snapshot offers a view of the search; call it once a generation. The session
// calls take only if it wants one now, so take must not use Rand.
func (s *Session) Snapshot(take func() Snapshot) {
	a := &s.album
	if s.options.NoSnapshots || len(a.snapshots) > 0 && a.same(a.snapshots[len(a.snapshots)-1].Evaluations, s.evaluations) {
		return
	}
	shot := take()
	shot.Evaluations, shot.Seconds, shot.Best = s.evaluations, s.Elapsed().Seconds(), s.value()
	a.snapshots = append(a.snapshots, shot)
	for a.full() {
		// Drop the inner snapshot whose neighbours are closest on a log scale,
		// and take later ones no closer together than that.
		s := a.snapshots
		drop, gap := 0, 0.0
		for i := 1; i < len(s)-1; i++ {
			if g := float64(s[i+1].Evaluations+1) / float64(s[i-1].Evaluations+1); drop == 0 || g < gap {
				drop, gap = i, g
			}
		}
		a.snapshots = slices.Delete(s, drop, drop+1)
		for a.widenings < albumBits && gap > 1+4/float64(int(1)<<(albumBits-a.widenings)) {
			a.widenings++
		}
	}
}
