//go:build !permlab_cell

package workbook

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/permlab/permlab/internal/text"
)

type book struct {
	*excelize.File
	// stale is true if the program that wrote the book did not work out its formulas.
	stale, from1904 bool
	formats         map[int]format // by style
	cells           int            // read so far
}

func newBook(f *excelize.File) *book {
	b := &book{File: f, formats: map[int]format{}}
	if calculation, err := f.GetCalcProps(); err == nil && calculation.FullCalcOnLoad != nil {
		b.stale = *calculation.FullCalcOnLoad
	}
	if properties, err := f.GetWorkbookProps(); err == nil && properties.Date1904 != nil {
		b.from1904 = *properties.Date1904
	}
	return b
}

func (b *book) sheet(name string) (text.Part, error) {
	visible, _ := b.GetSheetVisible(name)
	part := text.Part{Name: name, Hidden: !visible}
	rows, width, hiddenRows, err := b.storedValues(name)
	if err != nil {
		return part, err
	}
	for r, stored := range rows {
		var cells []string
		for c, value := range stored {
			address, err := excelize.CoordinatesToCellName(c+1, r+1)
			if err == nil {
				value, err = b.cell(name, address, value)
			}
			if err != nil {
				return part, fmt.Errorf("cell %s: %w", address, err)
			}
			cells = append(cells, value)
		}
		if cells != nil { // so that no row seems cut short
			cells = append(cells, make([]string, width-len(cells))...)
		}
		part.AppendRow(cells)
	}
	hiddenColumns := 0
	for c := range width {
		letters, _ := excelize.ColumnNumberToName(c + 1)
		if visible, err := b.GetColVisible(name, letters); err == nil && !visible {
			hiddenColumns++
		}
	}
	if hiddenRows+hiddenColumns > 0 {
		part.Notes = append(part.Notes, fmt.Sprintf("%d of its rows and %d of its columns are hidden, and are read like the others", hiddenRows, hiddenColumns))
	}
	return part, nil
}

// storedValues returns a sheet's cells without their formats. It reads the sheet as a
// stream, so that too large a one is refused before excelize holds it.
func (b *book) storedValues(name string) (rows [][]string, width, hidden int, err error) {
	stream, err := b.Rows(name)
	if err != nil {
		return nil, 0, 0, err
	}
	filled := 0
	for stream.Next() {
		isHidden := stream.GetRowOpts().Hidden
		row, err := stream.Columns()
		if err != nil {
			return nil, 0, 0, errors.Join(err, stream.Close())
		}
		if rows, width = append(rows, row), max(width, len(row)); len(row) > 0 {
			if filled++; isHidden {
				hidden++
			}
		}
		if b.cells+filled*width > maxCells {
			return nil, 0, 0, errors.Join(fmt.Errorf("the workbook has more than the limit of %d cells; save the sheet as CSV", maxCells), stream.Close())
		}
	}
	b.cells += filled * width
	return rows, width, hidden, stream.Close()
}

// cell returns what a CSV file would have for a stored value, but with all its digits.
func (b *book) cell(sheet, address, value string) (string, error) {
	if value == "" || value == "0" && b.stale {
		if formula, err := b.GetCellFormula(sheet, address); err != nil {
			return "", err
		} else if formula != "" {
			value = b.calculate(sheet, address)
		}
	}
	number, notNumber := strconv.ParseFloat(value, 64)
	// Only these few values need their type, which is slow to ask for.
	if doubtful := text.Doubtful(value); doubtful || value == "0" || value == "1" {
		switch kind, err := b.GetCellType(sheet, address); {
		case err != nil:
			return "", err
		case kind == excelize.CellTypeBool:
			return strings.ToUpper(strconv.FormatBool(value == "1")), nil
		case doubtful && (notNumber != nil || kind == excelize.CellTypeSharedString || kind == excelize.CellTypeInlineString):
			return value + text.AmbiguousText, nil // the sheet's true numbers do not tell which mark this has
		}
	}
	if notNumber != nil || !text.IsNumber(value) {
		return value, nil
	}
	style, err := b.GetCellStyle(sheet, address)
	if err != nil {
		return "", err
	}
	return b.write(number, value, b.formatOf(style)), nil
}

// calculate works out a formula that has no stored value. A failure is an error value,
// which matters only if the cell is used.
func (b *book) calculate(sheet, address string) string {
	value, err := b.CalcCellValue(sheet, address)
	if err != nil && !strings.HasPrefix(value, "#") {
		return "#VALUE! (open and save the workbook)"
	}
	return value
}

type format int

const (
	plain format = iota
	date
	duration
)

func (b *book) write(number float64, stored string, f format) string {
	if day, err := excelize.ExcelDateToTime(number, b.from1904); f == date && err == nil {
		return strings.TrimSuffix(day.Format("2006-01-02 15:04"), " 00:00")
	}
	if f == duration && number >= 0 && number < 1e6 {
		milliseconds := int64(math.Round(number * 24 * 60 * 60 * 1000))
		clock := fmt.Sprintf("%d:%02d:%02d", milliseconds/3600000, milliseconds/60000%60, milliseconds/1000%60)
		if fraction := milliseconds % 1000; fraction != 0 {
			clock += fmt.Sprintf(".%03d", fraction)
		}
		return clock
	}
	if !strings.ContainsAny(stored, ".eE") {
		return stored
	}
	written := strconv.FormatFloat(number, 'g', -1, 64) // Excel stores 2.2 as 2.2000000000000002
	if math.Abs(number) < 1e15 && math.Abs(number) > 1e-15 {
		written = strconv.FormatFloat(number, 'f', -1, 64)
	}
	if text.Doubtful(written) {
		written += "0"
	}
	return written
}

// literals matches the parts of a number format that stand for no part of a date or time:
// quoted and escaped text, colours, locales and the exponent.
var literals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^hms\]][^\]]*\]|\[magenta\]|general|am/pm|e[+-]`)

func (b *book) formatOf(styleID int) format {
	f, known := b.formats[styleID]
	if known {
		return f
	}
	if style, err := b.GetStyle(styleID); err == nil {
		f = builtInFormat(style.NumFmt)
		if style.CustomNumFmt != nil {
			f = customFormat(*style.CustomNumFmt)
		}
	}
	b.formats[styleID] = f
	return f
}

// builtInFormat follows the table in ECMA-376, part 1, 18.8.30, with its East Asian formats.
func builtInFormat(id int) format {
	switch {
	case id >= 18 && id <= 21, id == 32, id == 33, id >= 45 && id <= 47:
		return duration
	case id >= 14 && id <= 22, id >= 27 && id <= 36, id >= 50 && id <= 58:
		return date
	}
	return plain
}

func customFormat(code string) format {
	code = literals.ReplaceAllString(strings.ToLower(code), "")
	switch {
	case strings.Contains(code, "y"), strings.Contains(code, "d") && !strings.Contains(code, "h"):
		return date
	case strings.ContainsAny(code, "hs"), strings.Contains(code, "[m"):
		return duration
	case strings.Contains(code, "m"):
		return date
	}
	return plain
}
