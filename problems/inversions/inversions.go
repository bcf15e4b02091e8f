// Package inversions has the three benchmark functions of Guijt, Luong, Bosman
// and de Weerdt, "On the impact of linkage learning, gene-pool optimal mixing,
// and non-redundant encoding on permutation optimization", Swarm and
// Evolutionary Computation 70, 2022, section 4.1. All are maximised, and the
// ascending order is their only optimum.
package inversions

import (
	"fmt"
	"math/bits"
	"strconv"

	"github.com/permlab/permlab/internal/rng"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/internal/meta"
)

// A Function says which pairs of items score a point.
type Function int

const (
	// Inversions counts the pairs that are in ascending order.
	Inversions Function = iota
	// SequentialInversions counts the neighbours that are in ascending order.
	SequentialInversions
	// SequentialPairs counts the neighbours of the form k, k+1.
	SequentialPairs
)

var functions = [...]struct{ name, objective string }{
	{"inversions", "sorted pairs"},
	{"sequential-inversions", "sorted neighbours"},
	{"sequential-pairs", "consecutive neighbours"},
}

// String returns the function's name in the catalog, such as "sequential-pairs".
func (f Function) String() string {
	if f < 0 || int(f) >= len(functions) {
		return fmt.Sprintf("Function(%d)", int(f))
	}
	return functions[f].name
}

// A Problem is one of the functions on a number of items. It is immutable and
// safe for concurrent use.
type Problem struct {
	function     Function
	rank         []int // each item's place in the optimum
	name, digest string
}

// New returns the function f on n items.
func New(f Function, n int) (*Problem, error) {
	if f < 0 || int(f) >= len(functions) {
		return nil, fmt.Errorf("inversions: unknown function %d", int(f))
	}
	if err := meta.CheckCount(n, "items"); err != nil {
		return nil, fmt.Errorf("inversions: %w", err)
	}
	return build(f, problems.Identity(n), fmt.Sprintf("%v:%d", f, n)), nil
}

// Generate is like New, but relabels the items at random, so that an algorithm
// gains nothing from a bias towards the order 0, 1, 2, ...
func Generate(f Function, n int, seed uint64) (*Problem, error) {
	p, err := New(f, n)
	if err != nil {
		return nil, err
	}
	random := rng.Source(seed)
	rng.Shuffle(&random, p.rank)
	return build(f, p.rank, fmt.Sprintf("%s:%d", p.name, seed)), nil
}

func build(f Function, rank []int, name string) *Problem {
	data := make([]int64, len(rank))
	for i, r := range rank {
		data[i] = int64(r)
	}
	return &Problem{f, rank, name, meta.Digest(f.String(), data)}
}

// Len returns the number of items.
func (p *Problem) Len() int { return len(p.rank) }

// Maximized returns true.
func (p *Problem) Maximized() bool { return true }

// Optimum returns the best order.
func (p *Problem) Optimum() []int { return problems.Inverse(p.rank) }

// Describe returns the problem's name, size, digest and optimal value.
func (p *Problem) Describe() problems.Info {
	n := p.Len()
	best := n - 1
	if p.function == Inversions {
		best = n * (n - 1) / 2
	}
	return problems.Info{
		Name: p.name, Kind: p.function.String(), Objective: functions[p.function].objective,
		Size: strconv.Itoa(n), Len: n, Maximized: true, Digest: p.digest,
		References: []problems.Reference{{Name: "best known", Value: float64(best), Optimal: true, Source: "by construction"}},
	}
}

// Evaluate returns the score of an order, in O(n log n) for Inversions and in
// O(n) for the others.
func (p *Problem) Evaluate(order []int) float64 { return float64(p.score(order)) }

// score counts the points within a stretch of an order.
func (p *Problem) score(items []int) int {
	if p.function == Inversions {
		return p.sortedPairs(items)
	}
	// A step scores if it rises by 1 to reach.
	reach := uint(1)
	if p.function == SequentialInversions {
		reach = problems.MaxItems
	}
	total, previous := 0, len(p.rank)
	for _, item := range items {
		r, point := p.rank[item], 0
		if uint(r-previous-1) < reach {
			point = 1
		}
		total, previous = total+point, r
	}
	return total
}

// sortedPairs keeps the ranks seen in a bit set, under a Fenwick tree that
// counts them by word.
func (p *Problem) sortedPairs(items []int) int {
	const most = problems.MaxItems/64 + 1
	var seen [most]uint64
	var tree [most + 1]uint16
	total, words := 0, uint(len(p.rank)+63)/64
	for _, item := range items {
		r := uint(p.rank[item])
		word, bit := r/64, uint64(1)<<(r%64)
		total += bits.OnesCount64(seen[word] & (bit - 1))
		seen[word] |= bit
		for k := word; k > 0; k &= k - 1 {
			total += int(tree[k])
		}
		for k := word + 1; k < words; k += k & -k {
			tree[k]++
		}
	}
	return total
}

// NewCursor returns a cursor that rescores only the changed stretch.
func (p *Problem) NewCursor() problems.Cursor { return &cursor{p: p, order: make([]int, p.Len())} }

type cursor struct {
	p            *Problem
	order        []int
	value, tried int
}

func (c *cursor) Reset(order []int) float64 {
	copy(c.order, order)
	c.value = c.p.score(order)
	return float64(c.value)
}

func (c *cursor) Try(order []int, first, last int, _ float64) float64 {
	from, to := max(first-1, 0), min(last+2, len(order))
	if 2*(to-from) >= len(order) {
		c.tried = c.p.score(order)
	} else {
		c.tried = c.value + c.p.score(order[from:to]) - c.p.score(c.order[from:to])
	}
	return float64(c.tried)
}

func (c *cursor) Accept(order []int, first, last int) {
	copy(c.order[first:], order[first:last+1])
	c.value = c.tried
}
