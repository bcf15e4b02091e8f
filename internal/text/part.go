package text

import (
	"fmt"
	"strings"
)

// A Part is one of the tables in a file that can hold several: a sheet of a
// workbook, or a matrix in JSON.
type Part struct {
	Name string
	// Text has a line for each row, and tabs between cells. See AppendRow.
	Text []byte
	// Origins holds each row's line in the file, or is nil if they are the same.
	Origins []int
	// Numbers counts the cells that hold one.
	Numbers int
	Hidden  bool
	// Notes says what the text cannot show.
	Notes []string
}

// AmbiguousText follows a Doubtful number that a workbook stores as text. It keeps that
// from being read by the notation of the true numbers, which says nothing about it.
const AmbiguousText = " (text)"

// AppendRow adds a row of cells, which may hold any text.
func (p *Part) AppendRow(cells []string) {
	for i, cell := range cells {
		if i > 0 {
			p.Text = append(p.Text, '\t')
		}
		if IsNumber(cell) {
			p.Numbers++
		} else {
			cell = escape(cell)
		}
		p.Text = append(p.Text, cell...)
	}
	p.Text = append(p.Text, '\n')
}

// escape puts text on one line, and quotes what would pass for a quotation or a comment.
func escape(cell string) string {
	cell = strings.Join(strings.Fields(clean(cell)), " ")
	if strings.ContainsAny(cell, "\"#/%`") {
		return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
	}
	return cell
}

// File returns the part as a file, which errors call by both names.
func (p *Part) File(whole string) *File {
	f := &File{Name: whole, text: string(p.Text), delimiter: '\t', origins: p.Origins}
	if p.Name != "" {
		f.Name = fmt.Sprintf("%s, sheet %q", whole, p.Name)
	}
	f.Reader = strings.NewReader(f.text)
	return f
}
