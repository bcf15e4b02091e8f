// Package qap is the quadratic assignment problem: find the order p that
// minimises the sum over all i and j of A[i][j]·B[p[i]][p[j]].
//
// Positions index A and items index B, as in QAPLIB (Burkard, Karisch and
// Rendl, Journal of Global Optimization 10, 1997).
package qap

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/internal/exact"
	"github.com/permlab/permlab/problems/internal/meta"
	"github.com/permlab/permlab/problems/internal/taillard"
)

// A Problem is a quadratic assignment instance. It is immutable and safe for
// concurrent use.
type Problem struct {
	n              int
	a, b           []int64 // by rows, in units of 1/scaleA and 1/scaleB
	scaleA, scaleB float64
	terms          evaluator

	name, digest  string
	labels, notes []string
}

// New returns the problem with the square matrices a and b, which may be
// asymmetric and have any diagonal. Decimals are held exactly, or rounded as Notes
// then says.
func New[T int | int64 | float64](a, b [][]T) (*Problem, error) {
	if len(a) != len(b) {
		return nil, fmt.Errorf("qap: the first matrix has %d rows, but the second has %d", len(a), len(b))
	}
	flatA, err := exact.Flatten(a, len(a))
	if err != nil {
		return nil, fmt.Errorf("qap: first matrix: %w", err)
	}
	flatB, err := exact.Flatten(b, len(a))
	if err != nil {
		return nil, fmt.Errorf("qap: second matrix: %w", err)
	}
	p, err := build("qap", len(a), flatA, flatB)
	return meta.Wrap("qap", p, err)
}

// Generate returns a problem whose matrices are symmetric, with zero diagonals
// and other entries uniform on 0..99, like QAPLIB's tai*a instances.
func Generate(n int, seed uint64) (*Problem, error) {
	if err := meta.CheckSquare(n, "items"); err != nil {
		return nil, fmt.Errorf("qap: %w", err)
	}
	g := taillard.New(seed)
	draw := func() []float64 {
		m := make([]float64, n*n)
		for i := range n {
			for j := i + 1; j < n; j++ {
				m[i*n+j] = float64(g.Between(0, 99))
				m[j*n+i] = m[i*n+j]
			}
		}
		return m
	}
	p, err := build(fmt.Sprintf("qap-%d-%d", n, seed), n, draw(), draw())
	return meta.Wrap("qap", p, err)
}

func build(name string, n int, a, b []float64) (*Problem, error) {
	p, notes, err := exact.Fit(func(data ...[]float64) (*Problem, error) { return buildExactly(name, n, data[0], data[1]) }, a, b)
	if err == nil {
		p.notes = notes
	}
	return p, err
}

func buildExactly(name string, n int, a, b []float64) (*Problem, error) {
	p := &Problem{n: n, name: name}
	var errA, errB error
	p.a, p.scaleA, errA = exact.Integers(a)
	p.b, p.scaleB, errB = exact.Integers(b)
	if err := cmp.Or(meta.CheckSquare(n, "items"), errA, errB); err != nil {
		return nil, err
	}
	sumA, largestA := exact.Magnitude(p.a)
	sumB, largestB := exact.Magnitude(p.b)
	if !exact.Fits(sumA, largestB) && !exact.Fits(sumB, largestA) {
		return nil, exact.ErrRange
	}
	p.terms = newEvaluator(n, p.a, p.b, p.scaleA*p.scaleB)
	p.digest = meta.Digest("qap", []int64{int64(p.scaleA), int64(p.scaleB)}, p.a, p.b)
	return p, nil
}

// Named returns a copy of p with a name, and names for its items, which may be nil.
func (p *Problem) Named(name string, items []string) (*Problem, error) {
	q := *p
	var err error
	q.name = name
	q.labels, err = meta.Labels(items, p.n, "items")
	return meta.Wrap("qap", &q, err)
}

// Notes returns what a user should be told about the data, such as that it was rounded.
func (p *Problem) Notes() []string { return slices.Clone(p.notes) }

// Len returns the number of items.
func (p *Problem) Len() int { return p.n }

// Matrices returns copies of A and B.
func (p *Problem) Matrices() (a, b [][]float64) {
	return exact.Rows(p.a, p.n, p.scaleA), exact.Rows(p.b, p.n, p.scaleB)
}

// Describe returns the instance's name, size, item names and digest.
func (p *Problem) Describe() problems.Info {
	return problems.Info{
		Name: p.name, Kind: "qap", Objective: "cost", Size: strconv.Itoa(p.n), Len: p.n,
		Labels: slices.Clone(p.labels), Digest: p.digest,
	}
}

// Evaluate returns the cost of an order, in O(n²).
func (p *Problem) Evaluate(order []int) float64 {
	return float64(p.terms.cost(order)) / (p.scaleA * p.scaleB)
}

// NewCursor returns a cursor that takes O(n·k) when k positions change.
func (p *Problem) NewCursor() problems.Cursor { return p.terms.newCursor() }
