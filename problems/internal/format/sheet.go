package format

import (
	"math"
	"slices"
	"strings"

	"github.com/permlab/permlab/internal/text"
)

// A Sheet is a spreadsheet export: a rectangle of numbers, perhaps with names.
type Sheet struct {
	Rows, Columns int
	Values        []float64 // by rows; NaN stands for an empty cell
	Lines         []int     // each row's line
	// RowNames and ColumnNames are nil if absent. Corner heads the row names.
	RowNames, ColumnNames []string
	Corner                string
	// Headings has the headings of all columns that were not read as numbers.
	Headings []string
	// Title holds the rows above the table.
	Title []text.Row

	file *text.File
}

// nameHeadings are the headings of a column of names, as text.Key writes them.
// With "" they cover "#" and an empty corner.
var nameHeadings = strings.Split(" job jobs jobid jobname jobno jobnumber jobmachine jobsmachines machine machines machinejob machinesjobs"+
	" id no nr number index unnamed0 name names label item items order orderid orderno task product part city node location from fromto sector"+
	" auftrag trabajo tarea tâche nom nombre", " ")

func nameHeading(cell string) bool { return slices.Contains(nameHeadings, text.Key(cell)) }

// Total reports whether a cell names a row or column of totals.
func Total(cell string) bool {
	return slices.Contains([]string{"total", "totals", "grandtotal", "totaltime", "sum", "summe", "gesamt"}, text.Key(cell))
}

// tally counts the numbers and the other cells that are not empty.
func tally(cells []string) (numbers, words int) {
	for _, cell := range cells {
		if text.IsNumber(cell) {
			numbers++
		} else if cell != "" {
			words++
		}
	}
	return numbers, words
}

// ReadSheet reads a table of numbers. Names are optional in the first row and the
// first columns; a title, footnotes, and a last row or column of totals are left out.
func ReadSheet(f *text.File) (*Sheet, error) {
	rows, notation, err := f.Rows()
	if err != nil {
		return nil, err
	}
	dropMargin(rows)
	s := &Sheet{file: f}
	width := text.CommonWidth(slices.DeleteFunc(slices.Clone(rows), func(r text.Row) bool { n, _ := tally(r.Cells); return n == 0 }))
	if width == 0 {
		return nil, f.Errorf(rows[0].Line, "there is no table of numbers from here on")
	}
	header, rows := s.splitHeader(rows, width)
	rows = dropFooter(rows)
	if len(rows) == 0 {
		return nil, f.Errorf(0, "there is no row of numbers under the header")
	}
	if len(header) == width-1 { // R leaves out the corner
		if _, words := tally(column(rows, 0)); words > 0 || numbering(column(rows, 0), 2) {
			header = append([]string{""}, header...)
		} else {
			header = nil
		}
	}
	width = max(width, len(header))
	first, last := s.readNames(header, rows, width)
	if header != nil {
		s.ColumnNames = header[first:last]
	}
	s.Rows, s.Columns = len(rows), last-first
	if int64(s.Rows)*int64(s.Columns) > 1<<26 {
		return nil, f.Errorf(0, "a table of %d rows and %d columns is too large", s.Rows, s.Columns)
	}
	for _, row := range rows {
		if len(row.Cells) > width {
			return nil, f.Errorf(row.Line, "the row has %d cells, but the table has %d columns", len(row.Cells), width)
		}
		s.Lines = append(s.Lines, row.Line)
		for c := first; c < last; c++ {
			v := math.NaN()
			if cell := row.Cell(c); cell != "" && cell != "-" {
				if v, err = notation.Float(cell); err != nil {
					return nil, f.Errorf(row.Line, "column %d: %w", c+1, err)
				}
			}
			s.Values = append(s.Values, v)
		}
	}
	if top := rows[0].Cells; header == nil && (s.Rows != s.Columns || !s.Hollow()) && (top[0] == "0" && numbering(top, 4) || numbering(top, 6)) {
		return nil, f.Errorf(rows[0].Line, "this row may number the columns or be data; give the table a header with names")
	}
	return s, nil
}

// dropMargin removes the empty columns to the left of a table.
func dropMargin(rows []text.Row) {
	margin := math.MaxInt
	for _, row := range rows {
		if numbers, _ := tally(row.Cells); numbers > 0 {
			margin = min(margin, slices.IndexFunc(row.Cells, func(c string) bool { return c != "" }))
		}
	}
	for i := range rows {
		for k := 0; k < margin && rows[i].Cells[0] == ""; k++ {
			rows[i].Cells = rows[i].Cells[1:]
		}
	}
}

// splitHeader sets the title aside. A row that might be damaged data is never
// taken for a title or a header, so that the damage is reported.
func (s *Sheet) splitHeader(rows []text.Row, width int) (header []string, data []text.Row) {
	start := 0
	for i, row := range rows[:min(len(rows), 100)] {
		numbers, words := tally(row.Cells)
		size := len(row.Cells)
		fits := size >= width-1 && size <= width+1
		if header != nil && numbers == 0 && size > 2 && units(row.Cells) {
			start = i + 1
			continue
		}
		if fits && (numbers == 0 || header == nil && numberedHeader(row.Cells, rows[i+1:])) {
			header, start, s.Title = row.Cells, i+1, rows[:i]
			continue
		}
		// A name and a few numbers may be a short row, if others like it follow.
		short := words == 1 && (header != nil || 2*size > width || i+1 < len(rows) && namedData(rows[i+1].Cells))
		if numbers > 0 && (size == width || 2*numbers > size || words == 0 || short) {
			break
		}
		if header == nil {
			start, s.Title = i+1, rows[:i+1]
		}
	}
	return header, rows[start:]
}

func namedData(cells []string) bool {
	return len(cells) > 1 && !text.IsNumber(cells[0]) && !nameHeading(cells[0]) && text.IsNumber(cells[1])
}

// numberedHeader reports whether cells are a header whose names are numbers.
func numberedHeader(cells []string, below []text.Row) bool {
	if !nameHeading(cells[0]) || len(cells) < 2 {
		return false
	}
	return cells[0] != "" || numbering(cells[1:], 2) || slices.Equal(cells[1:], column(below, 0))
}

// dropFooter removes totals, and notes that stand apart or are longer than a name.
func dropFooter(rows []text.Row) []text.Row {
	end := len(rows)
	for i := len(rows) - 1; i > 0; i-- {
		cells := rows[i].Cells
		if numbers, _ := tally(cells); numbers > 0 && !Total(cells[0]) {
			break
		}
		if Total(cells[0]) || rows[i].Line > rows[i-1].Line+1 || len(cells) == 1 && text.IsNumber(rows[0].Cell(0)) {
			end = i
		}
	}
	return rows[:end]
}

func column(rows []text.Row, c int) []string {
	cells := make([]string, len(rows))
	for i, row := range rows {
		cells[i] = row.Cell(c)
	}
	return cells
}

// numbering reports whether there are at least so many cells, counting up from 0 or 1.
func numbering(cells []string, least int) bool {
	values := make([]float64, len(cells))
	for i, cell := range cells {
		var err error
		if values[i], err = (text.Notation{}).Float(cell); err != nil {
			return false
		}
	}
	return len(cells) >= least && counts(values) && (values[0] == 0 || values[0] == 1)
}

// readNames returns the range of the columns of numbers. Those before it hold
// names or numbering, and those after it names, notes or totals.
func (s *Sheet) readNames(header []string, rows []text.Row, width int) (first, last int) {
	heading := text.Row{Cells: header}.Cell
	wordy := false
	take := func(c int, cells []string, words int) {
		if s.Headings = append(s.Headings, heading(c)); !wordy && (c == first || words == len(cells)) {
			s.RowNames, s.Corner, wordy = cells, heading(c), words > 0
		}
	}
	for ; first < min(width-1, 4); first++ {
		cells := column(rows, first)
		numbers, words := tally(cells)
		named := header != nil && nameHeading(heading(first))
		if first > 0 { // a matrix may have an item called "product"
			named = named && text.Key(heading(first)) != "" && !slices.Contains(column(rows, 0), heading(first))
		}
		if !named && (words <= numbers || first > 0 && !notes(heading(first), cells)) {
			break
		}
		take(first, cells, words)
	}
	for last = width; last > max(first+1, width-4); last-- {
		if cells := column(rows, last-1); notes(heading(last-1), cells) {
			_, words := tally(cells)
			take(last-1, cells, words)
		} else if !Total(heading(last - 1)) {
			break
		}
	}
	if !slices.ContainsFunc(s.RowNames, func(name string) bool { return name != "" }) {
		s.RowNames = nil
	}
	return first, last
}

// notes reports whether a column is text, and not numbers that have all gone missing.
func notes(heading string, cells []string) bool {
	numbers, words := tally(cells)
	return numbers == 0 && words > 0 && heading != "" && !Called([]string{heading}, "m", "machine") &&
		!slices.ContainsFunc(cells, func(cell string) bool {
			return cell == "-" || strings.HasPrefix(cell, "#") || slices.Contains([]string{"na", "nan", "null"}, text.Key(cell)) ||
				cell != "" && strings.ContainsAny(cell[:1], "0123456789")
		})
}

// units reports whether a row gives units rather than names.
func units(cells []string) bool {
	known := strings.Split(" s sec seconds min mins minutes h hr hours d days m km mi miles kg unit units", " ")
	return !slices.ContainsFunc(cells[1:], func(cell string) bool {
		return !slices.Contains(known, text.Key(cell)) && cell != cells[len(cells)-1] && !strings.ContainsAny(cell[:1], "([")
	})
}

// At returns the number in a row and a column.
func (s *Sheet) At(row, column int) float64 { return s.Values[row*s.Columns+column] }

// Hollow reports whether the diagonal is zero or empty, as that of distances is.
func (s *Sheet) Hollow() bool {
	for i := range min(s.Rows, s.Columns) {
		if v := s.At(i, i); v != 0 && !math.IsNaN(v) {
			return false
		}
	}
	return s.Rows > 1 && s.Columns > 1
}

// Numbered reports whether the sheet has no row names, and its first column
// counts up by one over at least so many rows.
func (s *Sheet) Numbered(least int) bool {
	for row := range s.Rows {
		if s.At(row, 0) != s.At(0, 0)+float64(row) {
			return false
		}
	}
	return s.RowNames == nil && s.Rows >= least && s.Columns > 1
}

// DropNumbers removes the first column.
func (s *Sheet) DropNumbers() {
	var values []float64
	for row := range slices.Chunk(s.Values, s.Columns) {
		values = append(values, row[1:]...)
	}
	s.Values, s.Columns = values, s.Columns-1
	if s.ColumnNames != nil {
		s.ColumnNames = s.ColumnNames[1:]
	}
}

// Complete returns an error for the first empty cell.
func (s *Sheet) Complete() error {
	i := slices.IndexFunc(s.Values, math.IsNaN)
	if i < 0 {
		return nil
	}
	if s.ColumnNames != nil {
		return s.file.Errorf(s.Lines[i/s.Columns], "there is no number under %q", s.ColumnNames[i%s.Columns])
	}
	return s.file.Errorf(s.Lines[i/s.Columns], "number %d of the row's %d is missing", i%s.Columns+1, s.Columns)
}

// Square makes the sheet a square matrix with a zero diagonal, and returns the
// items' names. Columns are matched to rows by name. For distances, a
// triangle that is wholly empty is filled from the other.
func (s *Sheet) Square(distances bool) (names []string, err error) {
	if s.Columns == s.Rows+1 && s.Numbered(2) {
		s.DropNumbers()
	}
	n := s.Rows
	if s.Columns != n {
		return nil, s.file.Errorf(s.Lines[min(n-1, s.Columns)], "the matrix has %d rows and %d columns, but must be square", n, s.Columns)
	}
	if err := s.alignColumns(); err != nil {
		return nil, err
	}
	for i := 1; i < n && distances && !s.Hollow() && !s.sharesNames(); i++ {
		if s.At(i, i) != s.At(0, 0) {
			return nil, s.file.Errorf(s.Lines[i], "the diagonal is neither 0 nor one filler, so these may not be distances; if they are coordinates, head the columns x and y")
		}
	}
	var filled [2]int
	for i := range n {
		s.Values[i*n+i] = 0
		for j := range i {
			for side, v := range [...]float64{s.At(i, j), s.At(j, i)} {
				if !math.IsNaN(v) {
					filled[side]++
				}
			}
		}
	}
	if distances && min(filled[0], filled[1]) == 0 {
		for i, v := range s.Values {
			if math.IsNaN(v) {
				s.Values[i] = s.At(i%n, i/n)
			}
		}
	}
	if names = s.RowNames; names == nil {
		names = s.ColumnNames
	}
	return names, s.Complete()
}

// alignColumns puts the columns in the order of the rows, if they share names.
func (s *Sheet) alignColumns() error {
	if !s.sharesNames() || slices.EqualFunc(s.RowNames, s.ColumnNames, strings.EqualFold) {
		return nil
	}
	columns := map[string]int{}
	for c, name := range s.ColumnNames {
		columns[strings.ToLower(name)] = c
	}
	n, old := s.Rows, slices.Clone(s.Values)
	for j, name := range s.RowNames {
		c, ok := columns[strings.ToLower(name)]
		if !ok {
			return s.file.Errorf(s.Lines[j], "the row %q has no column of its own name", name)
		}
		delete(columns, strings.ToLower(name))
		for i := range n {
			s.Values[i*n+j] = old[i*n+c]
		}
	}
	s.ColumnNames = s.RowNames
	return nil
}

// sharesNames reports whether some row has the name of a column.
func (s *Sheet) sharesNames() bool {
	columns := map[string]bool{}
	for _, name := range s.ColumnNames {
		columns[strings.ToLower(name)] = true
	}
	return slices.ContainsFunc(s.RowNames, func(name string) bool { return columns[strings.ToLower(name)] })
}

// Called reports whether there are names, and all are one of the words followed
// by a number, as in "Job 3" or "M1".
func Called(names []string, words ...string) bool {
	return len(names) > 0 && !slices.ContainsFunc(names, func(name string) bool {
		key := text.Key(name)
		word := strings.TrimRight(key, "0123456789")
		return word == key || !slices.Contains(words, word)
	})
}
