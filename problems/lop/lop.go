// Package lop is the linear ordering problem: find the order p that maximises
// the sum of M[p[i]][p[j]] over all i < j. The diagonal plays no part.
package lop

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

// A Problem is a linear ordering instance. It is immutable and safe for
// concurrent use.
type Problem struct {
	n int
	// gain[a*n+b] is M[a][b] - M[b][a], what a earns by passing b. An order's
	// value is half of total and the gains of all its pairs.
	gain  []int64
	total int64
	scale float64 // the unit is 1/scale

	name, digest  string
	labels, notes []string
}

// New returns the problem in which placing a anywhere before b earns
// matrix[a][b]. Decimals are held exactly, or rounded as Notes then says.
func New[T int | int64 | float64](matrix [][]T) (*Problem, error) {
	flat, err := exact.Flatten(matrix, len(matrix))
	if err != nil {
		return nil, fmt.Errorf("lop: %w", err)
	}
	p, err := build("lop", len(matrix), flat)
	return meta.Wrap("lop", p, err)
}

// Generate returns a problem with entries uniform on 0..100.
func Generate(n int, seed uint64) (*Problem, error) {
	if err := meta.CheckSquare(n, "items"); err != nil {
		return nil, fmt.Errorf("lop: %w", err)
	}
	g := taillard.New(seed)
	matrix := make([]float64, n*n)
	for i := range matrix {
		matrix[i] = float64(g.Between(0, 100))
	}
	return build(fmt.Sprintf("lop-%d-%d", n, seed), n, matrix)
}

// build clears the diagonal of the matrix that it is given.
func build(name string, n int, matrix []float64) (*Problem, error) {
	for i := range n {
		matrix[i*n+i] = 0
	}
	p, notes, err := exact.Fit(func(data ...[]float64) (*Problem, error) { return buildExactly(name, n, data[0]) }, matrix)
	if err == nil {
		p.notes = notes
	}
	return p, err
}

func buildExactly(name string, n int, matrix []float64) (*Problem, error) {
	m, scale, err := exact.Integers(matrix)
	if err := cmp.Or(meta.CheckSquare(n, "items"), err); err != nil {
		return nil, err
	}
	if sum, _ := exact.Magnitude(m); sum > exact.Limit {
		return nil, exact.ErrRange
	}
	p := &Problem{n: n, gain: m, scale: scale, name: name, digest: meta.Digest("lop", []int64{int64(scale)}, m)}
	for a := range n {
		for b := range a {
			ab, ba := m[a*n+b], m[b*n+a]
			p.total += ab + ba
			p.gain[a*n+b], p.gain[b*n+a] = ab-ba, ba-ab
		}
	}
	return p, nil
}

// Named returns a copy of p with a name, and names for its items, which may be nil.
func (p *Problem) Named(name string, items []string) (*Problem, error) {
	q := *p
	var err error
	q.name = name
	q.labels, err = meta.Labels(items, p.n, "items")
	return meta.Wrap("lop", &q, err)
}

// Notes returns what a user should be told about the data, such as that it was rounded.
func (p *Problem) Notes() []string { return slices.Clone(p.notes) }

// Len returns the number of items.
func (p *Problem) Len() int { return p.n }

// Maximized returns true.
func (p *Problem) Maximized() bool { return true }

// Describe returns the instance's name, size, item names and digest.
func (p *Problem) Describe() problems.Info {
	return problems.Info{
		Name: p.name, Kind: "lop", Objective: "upper triangle sum", Size: strconv.Itoa(p.n), Len: p.n,
		Maximized: true, Labels: slices.Clone(p.labels), Digest: p.digest,
	}
}

// Evaluate returns the value of an order, in O(n²).
func (p *Problem) Evaluate(order []int) float64 { return float64(p.sum(order)) / p.scale }

func (p *Problem) row(item int) []int64 { return p.gain[item*p.n:][:p.n] }

func (p *Problem) sum(order []int) int64 {
	total := p.total
	// Two rows at a time share the loads of the items; the second starts on its zero diagonal.
	for ; len(order) >= 2; order = order[2:] {
		total += twoRows(p.row(order[0]), p.row(order[1]), order[1:])
	}
	return total / 2
}

//go:noinline
func twoRows(a, b []int64, items []int) (total int64) {
	b = b[:len(a)]
	for _, item := range items {
		total += a[item] + b[item]
	}
	return total
}
