package oas

import (
	"fmt"
	"io"
	"slices"

	"github.com/permlab/permlab/internal/text"
	"github.com/permlab/permlab/problems/internal/format"
)

// Read returns the instance in a file of Cesaret, Oğuz and Salman: rows of
// release times, processing times, due dates, deadlines, revenues and weights, and
// then a row of setup times per previous job. The first and last columns, and the
// last row, belong to dummy jobs; the first row of setups is FirstSetup.
func Read(r io.Reader, o Objective) (*Problem, error) {
	s, _, err := format.Read(r, format.OAS)
	if err != nil {
		return nil, err
	}
	f := s.File
	b, err := format.Join(f)
	if err != nil {
		return nil, err
	}
	width := len(b.Lines[0].Values)
	n, err := format.Size(f, b.Lines[0].Number, float64(width-2), "jobs between the two dummy columns")
	if err != nil {
		return nil, err
	}
	if !b.Shaped(n+8, width) {
		return nil, b.Mismatch(f, int64(n+8)*int64(width), fmt.Sprintf("%d jobs must have %d lines of %d", n, n+8, width))
	}
	rows := make([][]float64, len(b.Lines))
	for i, l := range b.Lines {
		rows[i] = s.Rounded(slices.Clone(l.Values[1 : n+1]))
		if slices.Min(l.Values) < 0 {
			return nil, f.Errorf(l.Number, "%v is negative", slices.Min(l.Values))
		}
	}
	if l := b.Lines[1]; l.Values[0] != 0 || l.Values[n+1] != 0 {
		return nil, f.Errorf(l.Number, "the first and last columns must be dummy jobs, whose processing time is 0")
	}
	if slices.Max(rows[6]) == 0 && slices.ContainsFunc(b.Lines[7:], func(l text.Line) bool { return l.Values[0] != 0 }) {
		return nil, f.Errorf(b.Lines[6].Number, "the setup times look transposed: a row must be the previous job, and a column the next")
	}
	p, err := build(s.Stem, Data{rows[0], rows[1], rows[2], rows[3], rows[4], rows[5], rows[6], rows[7 : n+7]}, o)
	if err != nil {
		return nil, f.Errorf(0, "%w", err)
	}
	p.notes = s.Notes(p.notes)
	return p, nil
}

// ReadSolution reads an order of all jobs, by their names or by their numbers from
// 0 or 1, or the sequence of the accepted jobs alone, which counts from 1 unless it
// holds a 0. The other jobs then follow, and the note says if one is accepted.
func (p *Problem) ReadSolution(r io.Reader) (order []int, note string, err error) {
	f, err := text.Read(r)
	if err != nil {
		return nil, "", err
	}
	b, err := format.Join(f)
	if err != nil || b.Count() >= int64(p.n) {
		return format.Order(f, p.n, p.labels)
	}
	if order, err = format.Indices(f, b, 0, p.n, 1); err != nil {
		return nil, "", err
	}
	s, listed := p.empty(), make([]bool, p.n)
	for _, item := range order {
		s, listed[item] = p.offer(s, item), true
	}
	for item := range p.n {
		if listed[item] {
			continue
		}
		if order = append(order, item); p.offer(s, item).row != s.row {
			note = f.Name + " leaves out jobs that still fit at the end; they count as accepted"
		}
	}
	return order, note, nil
}

// WriteSolution writes all the jobs on one line, counted from 1 like the columns
// of an instance file.
func (p *Problem) WriteSolution(w io.Writer, order []int) error {
	return format.WriteOrder(w, order, p.n, format.FromOne, "", " ", "\n")
}
