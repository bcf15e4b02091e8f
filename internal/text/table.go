package text

import (
	"math"
	"slices"
	"strings"
	"unicode"
)

// A Table is rows under a header.
type Table struct {
	Header Row
	// Rows leaves out repeats of the header, which joined files have. No row is
	// wider than the header, but one may be narrower.
	Rows []Row

	file     *File
	notation Notation
}

// Table returns the rows under the first row that names all the required
// columns; rows above it are a title. A column's alternative names are joined by
// bars, as in "instance|problem".
func (f *File) Table(required ...string) (*Table, error) {
	rows, notation, err := f.Rows()
	if err != nil {
		return nil, err
	}
	t := &Table{file: f, notation: notation}
	closest, lacks := rows[0], required
	for i, row := range rows[:min(len(rows), 100)] {
		t.Header = row
		missing := slices.DeleteFunc(slices.Clone(required), func(name string) bool { return t.Column(name) >= 0 })
		if len(missing) == 0 {
			return t, t.fill(rows[i+1:], required)
		}
		if len(missing) < len(lacks) {
			closest, lacks = row, missing
		}
	}
	return nil, f.Errorf(closest.Line, "the header has no column %s", strings.ReplaceAll(strings.Join(lacks, ", and none named "), "|", " or "))
}

func (t *Table) fill(rows []Row, required []string) error {
	for _, names := range required {
		first := t.Column(names)
		for _, cell := range t.Header.Cells[first+1:] {
			if Key(cell) == Key(t.Header.Cells[first]) {
				return t.file.Errorf(t.Header.Line, "the header has the column %q twice", cell)
			}
		}
	}
	for _, row := range rows {
		if len(row.Cells) > len(t.Header.Cells) {
			return t.file.Errorf(row.Line, "the row has %d cells, but the header has %d", len(row.Cells), len(t.Header.Cells))
		}
		if !slices.Equal(row.Cells, t.Header.Cells) {
			t.Rows = append(t.Rows, row)
		}
	}
	return nil
}

// Key returns the letters and digits of a name in lower case, so that
// "Best Value" and "best_value" compare equal.
func Key(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// Column returns the index of a column, or -1. Names are compared by Key, and
// alternatives, joined by bars, are tried in turn.
func (t *Table) Column(names string) int {
	for name := range strings.SplitSeq(names, "|") {
		key := Key(name)
		if i := slices.IndexFunc(t.Header.Cells, func(cell string) bool { return Key(cell) == key }); i >= 0 {
			return i
		}
	}
	return -1
}

// Float returns the number in a cell, which may be an infinity, but not empty or NaN.
func (t *Table) Float(row Row, column int) (float64, error) {
	cell := row.Cell(column)
	switch strings.ToLower(cell) {
	case "inf", "+inf", "infinity", "+infinity":
		return math.Inf(1), nil
	case "-inf", "-infinity":
		return math.Inf(-1), nil
	case "":
		return 0, t.file.Errorf(row.Line, "column %q is empty", t.Header.Cell(column))
	}
	v, err := t.notation.Float(cell)
	if err != nil {
		return 0, t.file.Errorf(row.Line, "column %q: %w", t.Header.Cell(column), err)
	}
	return v, nil
}
