package search

import (
	"slices"

	"github.com/permlab/permlab/gomea/linkage"
	"github.com/permlab/permlab/problems"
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
	// Mean is the members' mean value, in the problem's own units. Like Best, it is
	// NaN if it would take in an infeasible order.
	Mean float64
	// Diversity is the mean normalised Kendall-tau distance between members, as
	// estimated from Members: 0 if all are the same, and about 0.5 if they are random.
	Diversity float64
	// Dependency is the matrix that Tree was learned from. It is nil if the
	// algorithm learns none, or if the problem has over 1,000 items.
	Dependency *linkage.Matrix
	// Ordering and Proximity are the two factors of pGOMEA's dependency, δ1 and
	// δ2. They are nil for other algorithms, and above 250 items.
	Ordering, Proximity *linkage.Matrix
	// Tree is the linkage tree, or nil.
	Tree *linkage.Tree
	// Members has the orders of up to 32 members; fewer above 500 items.
	Members [][]int

	// Tallies counts the trials of the whole run so far.
	Tallies []Tally
	// Populations lists the run's populations so far, up to the first 256. The
	// session fills it in.
	Populations []Lifetime
}

// A Tally counts the trials of one operator on subsets of similar size.
type Tally struct {
	Operator string
	// Size is a power of two: the subsets have from Size to 2·Size-1 items. It is
	// 0 for an operator that works on no subset.
	Size int
	// Trials were evaluated, Accepted were kept, and Improved were strictly better.
	Trials, Accepted, Improved int64
}

// A Lifetime says when a population ran, in evaluations.
type Lifetime struct {
	Size  int
	Start int64
	// End is 0 while the population runs.
	End int64
}

const maxLifetimes = 256

// BeginPopulation notes for the snapshots that a population starts now. It
// returns the number to give to EndPopulation.
func (s *Session) BeginPopulation(size int) int {
	if len(s.lifetimes) == maxLifetimes {
		return maxLifetimes
	}
	s.lifetimes = append(s.lifetimes, Lifetime{Size: size, Start: s.evaluations})
	return len(s.lifetimes) - 1
}

// EndPopulation notes that a population has stopped.
func (s *Session) EndPopulation(number int) {
	if number < len(s.lifetimes) {
		s.lifetimes[number].End = s.evaluations
	}
}

func (s *Snapshot) bytes() int {
	size := 256 + 48*len(s.Tallies) + 24*len(s.Populations)
	for _, m := range []*linkage.Matrix{s.Dependency, s.Ordering, s.Proximity} {
		if m != nil {
			size += 4 * len(m.Lower)
		}
	}
	for _, order := range s.Members {
		size += 8 * len(order)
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

// WantsSnapshot reports whether a snapshot is due; ask once a generation. The
// answer must not change the course of the search, so taking one may not use Rand.
func (s *Session) WantsSnapshot() bool {
	a := &s.album
	return !s.options.NoSnapshots && (len(a.snapshots) == 0 || !a.same(a.snapshots[len(a.snapshots)-1].Evaluations, s.evaluations))
}

// AddSnapshot keeps a snapshot, if one is due.
func (s *Session) AddSnapshot(shot Snapshot) {
	if !s.WantsSnapshot() {
		return
	}
	a := &s.album
	shot.Evaluations, shot.Seconds, shot.Best = s.evaluations, s.Elapsed().Seconds(), s.plain(s.value())
	shot.Mean = s.plain(shot.Mean)
	for _, member := range shot.Members {
		if problems.CheckOrder(member, s.n) == nil {
			s.Repair(member)
		}
	}
	shot.Populations = slices.Clone(s.lifetimes)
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
