package lop

import (
	"io"

	"github.com/permlab/permlab/problems/internal/format"
)

// Read returns the instance in a LOLIB file (the size, then the matrix), or in a table
// with the matrix or a list of pairs. The problem's Notes say what was doubtful.
func Read(r io.Reader) (*Problem, error) {
	s, content, err := format.Read(r, format.LOP)
	if err != nil {
		return nil, err
	}
	p, err := build(s.Stem, content.Size, content.Matrices[0])
	if err != nil {
		return nil, s.Errorf(0, "%w", err)
	}
	p.labels, p.notes = content.Names, s.Notes(p.notes)
	return p, nil
}

// ReadSolution reads an order of the items, by their names or by their numbers from
// 0 or 1. The note, if any, says how a doubtful file was understood.
func (p *Problem) ReadSolution(r io.Reader) (order []int, note string, err error) {
	return format.Order(r, p.n, p.labels)
}

// WriteSolution writes the items on one line, counted from 1.
func (p *Problem) WriteSolution(w io.Writer, order []int) error {
	return format.WriteOrder(w, order, p.n, format.FromOne, "", " ", "\n")
}
