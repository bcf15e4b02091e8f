package jobshop

import (
	"fmt"
	"io"
	"slices"

	"github.com/permlab/permlab/internal/text"
	"github.com/permlab/permlab/problems/internal/format"
)

// Read returns the instances in a file, in OR-Library's layout (a row of
// machine-time pairs per job) or Taillard's (a matrix of times, then one of
// machines). Machines may count from 0 or 1.
func Read(r io.Reader) ([]*Problem, error) {
	f, err := text.Read(r)
	if err != nil {
		return nil, err
	}
	shops, err := format.Shops(f)
	if err != nil {
		return nil, err
	}
	all := make([]*Problem, len(shops))
	for i, s := range shops {
		if all[i], err = build(s.Name, s.Jobs, s.Machines, s.Routes, s.Times); err != nil {
			return nil, f.Errorf(s.Line, "%w", err)
		}
	}
	return all, nil
}

// ReadSolution reads a sequence of jobs in which each occurs once per machine, or
// an order of the items. Either may count from 0 or 1. The note is always empty.
func (p *Problem) ReadSolution(r io.Reader) (order []int, note string, err error) {
	f, err := text.Read(r)
	if err != nil {
		return nil, "", err
	}
	b, err := format.Join(f)
	if err != nil {
		return nil, "", err
	}
	if b.Count() != int64(p.Len()) {
		return nil, "", b.Mismatch(f, int64(p.Len()), fmt.Sprintf("the problem has %d operations", p.Len()))
	}
	if distinct := slices.Compact(slices.Sorted(slices.Values(b.Values()))); 2*len(distinct) > p.n+p.Len() {
		order, err = format.Indices(f, b, 0, p.Len(), 1)
		return order, "", err
	}
	order, err = format.Indices(f, b, 0, p.n, p.m)
	steps := make([]int, p.n)
	for i, job := range order {
		order[i] = job*p.m + steps[job]
		steps[job]++
	}
	return order, "", err
}

// WriteSolution writes the sequence of jobs on one line, counted from 0.
func (p *Problem) WriteSolution(w io.Writer, order []int) error {
	return format.WriteOrder(w, order, p.Len(), func(item int) int { return item / p.m }, "", " ", "\n")
}
