// Package histogram has Tsutsui's edge and node histogram sampling algorithms, both
// with templates.
package histogram

import (
	"github.com/permlab/permlab/gomea/baseline/internal/pool"
	"github.com/permlab/permlab/gomea/internal/eval"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/lanes"
	"github.com/permlab/permlab/internal/rng"
)

// A Kind says what a histogram counts. Edges are those of a ring.
type Kind int

// The kinds of histogram.
const (
	Nodes           Kind = iota // an item at a position
	DirectedEdges               // an item straight after another
	UndirectedEdges             // two items next to each other
)

// An EDA is the settings of a run.
type EDA struct {
	Kind       Kind
	Size, Cuts int
	Bias       float64
}

// Bytes returns the memory that a run on n items takes.
func (a EDA) Bytes(n int) int64 { return pool.Bytes(a.Size, n) + 4*int64(n)*int64(n) }

// Run searches until the session is done.
func (a EDA) Run(s *search.Session) {
	rows, src, m := eval.NewRows(s), pool.Source(s), a.newModel(s.Len())
	members := pool.Random(s, rows, src, a.Size)
	for i := 0; i < a.Size && !s.Done(); i++ {
		m.count(members.Row(i), 1)
	}
	var templates [lanes.Width]int
	for generation := 0; !s.Done(); generation++ {
		pool.Snapshot(s, generation, members)
		for _, count := range pool.Batches(s, a.Size) {
			for lane := 0; lane < count && !s.Done(); lane++ {
				templates[lane] = src.IntN(a.Size)
				copy(rows.Order(lane), members.Row(templates[lane]))
				m.resample(rows.Order(lane), segment(s.Len(), a.Cuts, src), src)
			}
			for lane, cost := range rows.Costs(count) {
				if i := templates[lane]; cost < members.Costs[i] {
					m.count(members.Row(i), -1)
					members.Set(i, rows.Order(lane), cost)
					m.count(members.Row(i), 1)
				}
			}
		}
	}
}

// segment returns the length of one of the pieces into which different random cuts
// split a ring of n items. It walks from one cut until it meets another.
func segment(n, cuts int, src *rng.Source) int {
	length := 1
	for length < n && src.IntN(n-length) >= cuts-1 {
		length++
	}
	return length
}
