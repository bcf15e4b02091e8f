package text

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Row is a record of a table that is neither blank nor a comment.
type Row struct {
	Line int // where it begins, from 1
	// Cells are unquoted and trimmed. The last is not empty.
	Cells []string
}

// Cell returns a cell, or "" if the row has no such column.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Rows returns the file as a table, with the notation of its numbers. The
// delimiter is the tab, semicolon, bar, comma or run of spaces that gives most
// rows the same width, unless a first line such as "sep=;" names it. The
// cells must not be changed.
func (f *File) Rows() ([]Row, Notation, error) {
	if f.rows == nil && f.rowsErr == nil {
		f.rows, f.notation, f.rowsErr = f.readRows()
	}
	return slices.Clone(f.rows), f.notation, f.rowsErr
}

func (f *File) readRows() ([]Row, Notation, error) {
	s := splitter{rest: f.text, line: 1}
	first, rest, _ := strings.Cut(f.text, "\n")
	if first = strings.ToLower(strings.Trim(first, `" `)); len(first) > 4 && strings.HasPrefix(first, "sep=") && strings.Contains(delimiters, first[4:5]) {
		s = splitter{rest, 2, first[4]}
	} else {
		s.delimiter = detectDelimiter(f.text)
	}
	var rows []Row
	notation, cells := Notation{pointDoubt: s.delimiter == ';'}, 0
	for s.rest != "" {
		row, err := s.next()
		if cells += len(row.Cells); cells > maxCells {
			err = fmt.Errorf("the table has more than the limit of %d cells", maxCells)
		}
		if err != nil {
			return nil, notation, f.Errorf(row.Line, "%w", err)
		}
		if len(row.Cells) > 0 {
			rows = append(rows, row)
		}
	}
	if len(rows) == 0 {
		return nil, notation, f.Errorf(0, "the file is empty")
	}
	// A title's date or version says nothing about the table.
	width := CommonWidth(rows)
	for _, row := range rows {
		if 2*len(row.Cells) > width {
			for _, cell := range row.Cells {
				notation.observe(cell)
			}
		}
	}
	return rows, notation, nil
}

// CommonWidth returns the width of the rows that together hold the most cells.
func CommonWidth(rows []Row) int {
	cells, best := map[int]int{}, 0
	for _, row := range rows {
		w := len(row.Cells)
		if cells[w] += w; cells[w] >= cells[best] {
			best = w
		}
	}
	return best
}

// delimiters is in the order of preference: the later ones also occur inside cells.
const delimiters = "\t;|, "

func detectDelimiter(text string) byte {
	var scores [len(delimiters)]int
	for k := range scores {
		counts := map[int]int{}
		s := splitter{text, 1, delimiters[k]}
		for s.rest != "" && s.line < 200 && len(text)-len(s.rest) < 1<<20 {
			// A title or header fits many delimiters, so rows with numbers count most.
			row, err := s.next()
			if len(row.Cells) > maxColumns {
				return s.delimiter // with which the row is refused for its width
			}
			if err != nil {
				break
			}
			if w := len(row.Cells); w > 1 {
				weight := 1
				if slices.ContainsFunc(row.Cells, IsNumber) && !slices.ContainsFunc(row.Cells, s.torn) {
					weight = 8
				}
				counts[w] += weight
				scores[k] = max(scores[k], counts[w])
			}
		}
	}
	best := slices.Max(scores[:])
	for k, score := range scores {
		if 2*score > best {
			return delimiters[k]
		}
	}
	return ';' // one column, in which a comma is no delimiter
}

// torn reports whether a cell is what a wrong delimiter leaves: "5 2" of
// "1,5 2,5", "a,1" of "job a,1", or "1," of "1,\t2".
func (s *splitter) torn(cell string) bool {
	switch s.delimiter {
	case ',':
		return numeric(cell) && strings.ContainsAny(cell, " \t") && !IsNumber(cell)
	case ' ':
		return strings.ContainsAny(cell, ",;|") && !IsNumber(cell) || strings.HasSuffix(cell, ",")
	}
	return numeric(cell) && strings.HasSuffix(cell, ",")
}

// A splitter reads records as in RFC 4180, but forgives spaces around quotes and
// quotes inside plain cells. Package encoding/csv can neither do the first with
// tabs, nor split at runs of spaces.
type splitter struct {
	rest      string
	line      int
	delimiter byte
}

func (s *splitter) padding(r rune) bool {
	return r != '\n' && unicode.IsSpace(r) && (r != rune(s.delimiter) || r == ' ')
}

func (s *splitter) boundary(r rune) bool {
	return r == '\n' || r == rune(s.delimiter) || s.delimiter == ' ' && unicode.IsSpace(r)
}

// next returns the next record, which has no cells if it is blank or a comment.
func (s *splitter) next() (Row, error) {
	row := Row{Line: s.line}
	s.rest = strings.TrimLeftFunc(s.rest, s.padding)
	if line, rest, _ := strings.Cut(s.rest, "\n"); s.comment(line) {
		s.rest, s.line = rest, s.line+1
		return row, nil
	}
	for more := true; more; {
		cell, err := s.cell()
		if len(row.Cells) > maxColumns {
			err = fmt.Errorf("the row has more than the limit of %d cells", maxColumns)
		}
		if err != nil {
			return row, err
		}
		row.Cells = append(row.Cells, cell)
		r, size := utf8.DecodeRuneInString(s.rest)
		s.rest, more = s.rest[size:], size > 0 && r != '\n'
	}
	s.line++
	for len(row.Cells) > 0 && row.Cells[len(row.Cells)-1] == "" {
		row.Cells = row.Cells[:len(row.Cells)-1]
	}
	return row, nil
}

// comment tells "# note" from a row that begins with a name such as "#12" or "#".
func (s *splitter) comment(line string) bool {
	if strings.HasPrefix(line, "//") || strings.HasPrefix(line, "% ") || strings.HasPrefix(line, "```") {
		return true
	}
	if !strings.HasPrefix(line, "#") {
		return false
	}
	cells := strings.FieldsFunc(line, s.boundary)
	if len(cells) < 2 || strings.HasPrefix(line, "# ") {
		return true
	}
	if s.delimiter == ' ' {
		cells = []string{cells[0], cells[len(cells)-1]} // prose has numbers too, but seldom ends in one
	}
	return cells[0] != "#" && !slices.ContainsFunc(cells[1:], func(cell string) bool { return IsNumber(strings.Trim(cell, `" `)) })
}

// cell reads up to the next delimiter or line end.
func (s *splitter) cell() (string, error) {
	s.rest = strings.TrimLeftFunc(s.rest, s.padding)
	quoted := ""
	if strings.HasPrefix(s.rest, `"`) {
		end := 1
		for {
			i := strings.IndexByte(s.rest[end:], '"')
			if i < 0 {
				return "", errors.New("a quotation mark is never closed")
			}
			if end += i + 1; !strings.HasPrefix(s.rest[end:], `"`) {
				break
			}
			end++
		}
		quoted = strings.ReplaceAll(s.rest[1:end-1], `""`, `"`)
		s.rest, s.line = s.rest[end:], s.line+strings.Count(quoted, "\n")
	}
	end := strings.IndexFunc(s.rest, s.boundary)
	if end < 0 {
		end = len(s.rest)
	}
	cell := strings.TrimSpace(quoted + s.rest[:end])
	s.rest = s.rest[end:]
	return cell, nil
}
