package lop

import (
	"io"

	"github.com/permlab/permlab/internal/text"
	"github.com/permlab/permlab/problems/internal/format"
)

// Read returns the instance in a LOLIB file (the size, then the matrix) or in a
// spreadsheet export of the matrix, with or without names.
func Read(r io.Reader) (*Problem, error) {
	f, err := text.Read(r)
	if err != nil {
		return nil, err
	}
	n, matrix, names, err := format.Matrix(f, false)
	if err != nil {
		return nil, err
	}
	p, err := build(format.Stem(f), n, matrix)
	if err != nil {
		return nil, f.Errorf(0, "%w", err)
	}
	p.labels = names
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
