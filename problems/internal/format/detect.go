package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/permlab/permlab/internal/text"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/internal/exact"
)

// A Layout is a family of file formats.
type Layout int

// The layouts. Sized is a size followed by square matrices.
const (
	Spreadsheet Layout = iota
	TSPLIB
	OAS
	JobsAndMachines
	Sized
)

// Survey returns the layout that a file appears to have, even if it is damaged,
// so that the right reader can say what is wrong.
func Survey(f *text.File) (Layout, error) {
	lines, err := f.Lines()
	if err != nil {
		// Numbers that are ambiguous in free form may be clear in columns.
		if _, sheetErr := ReadSheet(f); sheetErr == nil {
			return Spreadsheet, nil
		}
		return 0, err
	}
	for _, l := range lines {
		if l.Values == nil {
			if w := l.Words(); len(w) > 0 && slices.Contains([]string{"edge_weight_type", "node_coord_section", "edge_weight_section", "tour_section"}, w[0]) {
				return TSPLIB, nil
			}
		}
	}
	blocks, err := Blocks(f)
	if err != nil || len(blocks) == 0 {
		return Spreadsheet, err
	}
	b := blocks[0]
	head, rest := b.Lines[0].Values, b.Rest()
	rectangle := len(b.Lines) > 1 && b.Shaped(len(b.Lines), len(head))
	count, n := float64(rest.Count()+int64(len(head)-1)), head[0]
	switch {
	case oasLike(b):
		return OAS, nil
	case len(b.Lines) == 1 && slices.ContainsFunc(b.Below, timesCaption):
		return JobsAndMachines, nil
	case len(head) == 1 && (len(blocks) > 1 || len(b.Lines) > 1 && !rectangle),
		isSize(n) && (count == n*n || count == 2*n*n) && (len(head) == 1 || len(b.Lines) == 1 && len(b.Above) == 0),
		qapWithValue(b):
		return Sized, nil
	case rectangle && len(head) == 2:
		// Two jobs in a matrix, or one machine in pairs, look like two columns.
		rows := float64(len(rest.Lines))
		if len(b.Above) == 0 && (n == 2 && head[1] == rows || n == rows && head[1] == 1 && rest.Lines[0].Values[0] == 0) || len(blocks) > 1 && instanceName(b.Above) != "" {
			return JobsAndMachines, nil
		}
		if len(b.Above) == 0 && n == rows && head[1] == 2 {
			return JobsAndMachines, nil // whose reader explains the doubt
		}
	case len(head) == 2 && len(rest.Lines) > 0 && len(rest.Lines[0].Values) == 3 && counts(head) && n <= 1:
		// a header of two numbered columns under an empty corner
	case len(head) == 2 && (len(rest.Lines) > 0 || len(blocks) > 1 || len(lines) == 1 || slices.ContainsFunc(b.Below, mostlyNumbers) && !counts(head)):
		return JobsAndMachines, nil
	case len(head) > 2 && len(head) <= 6 && !rectangle && isSize(n) && isSize(head[1]) && (rest.Shaped(int(head[1]), int(n)) || rest.Shaped(2*int(n), int(head[1]))):
		return JobsAndMachines, nil
	}
	if len(lines) > 2*problems.MaxItems {
		return 0, f.Errorf(0, "the table has %d rows, but the limit is %d items", len(lines), problems.MaxItems)
	}
	return Spreadsheet, nil
}

func timesCaption(l text.Line) bool {
	key := text.Key(l.Text)
	return key == "times" || key == "processingtimes"
}

// oasLike looks for the dummy orders in the first and last columns.
func oasLike(b Block) bool {
	width := len(b.Lines[0].Values)
	if len(b.Lines) < 3 || width < 3 {
		return false
	}
	lastDummy := true
	for i, l := range b.Lines[:min(len(b.Lines), 6)] {
		if l.Values[0] != 0 {
			return false
		}
		lastDummy = lastDummy && (l.Values[len(l.Values)-1] == 0) != (i == 2 || i == 3)
	}
	// Failing that, the shape with its last row of zeros tells.
	extra := len(b.Lines) - width
	return lastDummy || (extra == 6 || extra == 7) && slices.Max(b.Lines[len(b.Lines)-1].Values) == 0
}

// qapWithValue tells a QAP whose size is followed by its optimum from a shop.
func qapWithValue(b Block) bool {
	head, rest := b.Lines[0].Values, b.Rest()
	if len(head) < 2 || len(head) > 3 || !isSize(head[0]) || head[0] < 4 {
		return false
	}
	n := int(head[0])
	if !rest.Shaped(2*n, n) {
		return false
	}
	for i, l := range rest.Lines {
		if head[1] == head[0] && l.Values[i%n] != 0 {
			return false
		}
	}
	return true
}

// Kind returns the kind of problem in a file, or an error if that is not certain.
func Kind(f *text.File) (string, error) {
	layout, err := Survey(f)
	if err != nil {
		return "", err
	}
	switch layout {
	case TSPLIB:
		return "tsp", nil
	case OAS:
		return "oas", nil
	case JobsAndMachines:
		shops, err := Shops(f)
		if slices.ContainsFunc(shops, func(s Shop) bool { return !s.Flow() }) {
			return "jobshop", err
		}
		return "flowshop", err
	case Sized:
		return sizedKind(f)
	}
	return sheetKind(f)
}

func unsure(f *text.File, what, kinds string) error {
	return f.Errorf(0, "%s; say which with --kind %s, or catalog.Kind in Go", what, kinds)
}

func sizedKind(f *text.File) (string, error) {
	n, values, err := Matrices(f, 1)
	if err == nil {
		if n > 1 && exact.Symmetric(values, n) { // to which every linear order gives the same value
			return "", unsure(f, "the file has one symmetric matrix, which may be distances, or an assignment problem that lacks its second matrix", "tsp|qap|lop")
		}
		if strings.HasSuffix(strings.ToLower(f.Name), ".dat") {
			return "", unsure(f, "the file has one matrix, as for linear ordering, but is named like an assignment problem, which needs two", "lop|qap")
		}
		return "lop", nil
	}
	b, joinErr := Join(f)
	if joinErr != nil {
		return "", joinErr
	}
	// The reader whose count is the nearer one reports any fault.
	if n := b.Lines[0].Values[0]; float64(b.Count()) > 1.1*n*n+1 {
		return "qap", nil
	}
	return "", fmt.Errorf("%w (or twice that for quadratic assignment)", err)
}

func sheetKind(f *text.File) (string, error) {
	if table, _ := Coordinates(f); table != nil {
		return "tsp", nil
	}
	s, err := ReadSheet(f)
	if err != nil {
		return "", err
	}
	if corner := text.Key(s.Corner); strings.HasPrefix(corner, "job") || strings.HasPrefix(corner, "machine") ||
		!s.sharesNames() && (Called(s.ColumnNames, "m", "machine", "j", "job") || Called(s.RowNames, "j", "job")) {
		return "flowshop", nil
	}
	hollow, named := s.Hollow(), s.RowNames != nil && s.ColumnNames != nil
	switch {
	case hollow || s.sharesNames() || s.Rows == s.Columns && !named:
		if _, err := s.Square(hollow); err != nil {
			return "", err
		}
		if hollow && exact.Symmetric(s.Values, s.Rows) {
			return "tsp", nil
		}
		return "", unsure(f, "a square table may be distances, a linear ordering or a flow shop", "tsp|lop|flowshop")
	case s.Columns == 2 || s.Columns == 3 && (s.ColumnNames == nil || s.Numbered(3)):
		return "", unsure(f, fmt.Sprintf("a table of %d columns may be coordinates or a flow shop", s.Columns), "tsp|flowshop")
	case (s.Rows == 1 || s.Columns == 1 || s.Rows == 2) && s.ColumnNames == nil && s.RowNames == nil:
		return "", unsure(f, "these few numbers may be a solution, or a very small flow shop", "flowshop")
	}
	return "flowshop", nil
}

// Coordinates returns a table whose header names coordinates, and their columns'
// names for text.Table.Column; or nil.
func Coordinates(f *text.File) (*text.Table, []string) {
	for _, columns := range [][]string{
		{"x|xcoord|xcoordinate|coordx|easting|east", "y|ycoord|ycoordinate|coordy|northing|north"},
		{"latitude|lat", "longitude|lon|long|lng"},
	} {
		t, err := f.Table(columns...)
		if err != nil || slices.ContainsFunc(t.Rows, func(r text.Row) bool { return r.Cell(0) == t.Header.Cell(t.Column(columns[1])) }) {
			continue // or else it is a matrix, with items called X and Y
		}
		if z := "z|zcoord|zcoordinate|coordz"; t.Column(z) >= 0 && columns[0][0] == 'x' {
			columns = append(columns, z)
		}
		return t, columns
	}
	return nil, nil
}

// Matrix reads one square matrix, either after its size or as a spreadsheet. See
// Sheet.Square for distances.
func Matrix(f *text.File, distances bool) (n int, values []float64, names []string, err error) {
	layout, err := Survey(f)
	if err != nil {
		return 0, nil, nil, err
	}
	if layout == Sized {
		n, values, err = Matrices(f, 1)
		return n, values, nil, err
	}
	s, err := ReadSheet(f)
	if err != nil {
		return 0, nil, nil, err
	}
	names, err = s.Square(distances)
	return s.Rows, s.Values, names, err
}
