package learn

import (
	"math"
	"slices"

	"github.com/permlab/permlab/gomea/linkage"
)

// A clusterer is the working state of UPGMA. A cluster lives in the column of one
// of its items.
type clusterer struct {
	live   []uint16  // the clusters' columns, ascending
	caps   []float32 // +Inf in a live column and -Inf elsewhere
	chain  []int
	nodes  []int // by column: the cluster's node in the tree
	sizes  []int // by column
	merges []linkage.Merge
}

// Cluster turns the matrix, which it destroys, into a tree by UPGMA with the
// nearest-neighbour chain, in O(n²). The tree is valid until the next call, and
// nil if the learner gave up.
func (l *Learner) Cluster() *linkage.Tree {
	l.startClustering()
	for len(l.live) > 1 {
		if len(l.chain) == 0 {
			l.chain = append(l.chain, int(l.live[0]))
		}
		last := len(l.chain) - 1
		a := l.chain[last]
		row := l.row(a)
		b := l.nearest(row, a)
		// A tie goes to the previous link, so the chain rises strictly and cannot loop.
		if last == 0 || row[b] > row[l.chain[last-1]] {
			l.chain = append(l.chain, b)
			continue
		}
		if l.done() {
			return nil
		}
		l.merge(l.chain[last-1], a)
		l.chain = l.chain[:last-1]
	}
	return &linkage.Tree{Merges: l.merges}
}

func (l *Learner) startClustering() {
	if l.caps == nil {
		l.caps, l.nodes, l.sizes = make([]float32, l.stride), make([]int, l.n), make([]int, l.n)
		for i := range l.caps {
			l.caps[i] = float32(math.Inf(-1))
		}
	}
	l.live, l.chain, l.merges = l.live[:0], l.chain[:0], l.merges[:0]
	for column, item := range l.items {
		l.live = append(l.live, uint16(column))
		l.nodes[column], l.sizes[column], l.caps[column] = int(item), 1, float32(math.Inf(1))
		l.row(column)[column] = float32(math.Inf(-1))
	}
}

// merge joins cluster b to cluster a.
func (l *Learner) merge(a, b int) {
	rowA, rowB := l.row(a), l.row(b)
	l.merges = append(l.merges, linkage.Merge{Left: l.nodes[a], Right: l.nodes[b], Dependency: float64(rowA[b])})
	l.nodes[a] = l.n + len(l.merges) - 1
	l.sizes[a] += l.sizes[b]
	l.caps[b] = float32(math.Inf(-1))
	at, _ := slices.BinarySearch(l.live, uint16(b))
	l.live = slices.Delete(l.live, at, at+1)

	// Written as a step from one entry towards the other, the mean stays between
	// the two after rounding, which the chain relies on.
	weight := float32(l.sizes[b]) / float32(l.sizes[a])
	column, stride := l.matrix[a:], l.stride
	for _, c := range l.live {
		mean := rowA[c] + float32(weight*(rowB[c]-rowA[c]))
		rowA[c], column[int(c)*stride] = mean, mean
	}
	rowA[a] = float32(math.Inf(-1))
}
