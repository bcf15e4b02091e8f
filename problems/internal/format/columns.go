package format

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/permlab/permlab/internal/text"
)

// This file applies the user's choice of columns, and tells names and notes from data.

func (c *column) empty() bool { return c.numbers+c.words+c.marks == 0 }

func (t *table) sortColumns() error {
	t.columns = slices.DeleteFunc(slices.Clone(t.every), func(c *column) bool { return c.empty() && c.heading == "" && t.header != nil })
	t.findNames()
	if err := t.applyIgnore(); err != nil {
		return err
	}
	if err := t.applyColumns(); err != nil {
		return err
	}
	if len(t.data) == 0 || len(t.rows) == 0 {
		return t.Errorf(0, "there are no numbers to read, apart from names and what is left out")
	}
	return nil
}

// findNames fills t.data with the columns that are neither names nor notes, and picks the labels.
func (t *table) findNames() {
	_, inSeries := mainSeries(t.headings(t.columns))
	var names []*column
	for k, c := range t.columns {
		leading, lastChance := t.data == nil, t.data == nil && k == len(t.columns)-1 && !c.empty()
		member := machineNumber(c.heading) && k > 0 || inSeries != nil && inSeries[k] && c.words == 0
		switch {
		case member || lastChance:
			t.data = append(t.data, c)
		case c.words > c.numbers && k == 0, t.notes(c):
			names, c.why = append(names, c), "text"
		case c.empty() && t.header != nil && (k == 0 || !t.namesARow(c)):
			c.why = "empty"
		case t.header != nil && t.identifies(c, leading, k == 0):
			names, c.why = append(names, c), "it numbers the rows"
		default:
			t.data = append(t.data, c)
		}
	}
	if i := slices.IndexFunc(names, func(c *column) bool { return c.words == len(t.rows) }); i > 0 && names[0].words == 0 {
		names = names[i:]
	}
	if len(names) > 0 {
		t.labels = names[0]
	}
}

// notes reports whether a column is text, and not numbers that are damaged or carry a unit.
func (t *table) notes(c *column) bool {
	if c.words <= c.numbers || c.numbers > 0 && !nameHeading(c.heading) || t.namesARow(c) {
		return false
	}
	return nameHeading(c.heading) && c.heading != "" || !slices.ContainsFunc(t.cells(c), damagedNumber)
}

// damagedNumber reports whether a cell is like "#REF!" or "5 min".
func damagedNumber(cell string) bool {
	if strings.HasPrefix(cell, "#") {
		return strings.ContainsAny(cell, "!?")
	}
	number := strings.TrimRightFunc(cell, func(r rune) bool { return r < '0' || r > '9' })
	return text.IsNumber(number) && len(allWords(cell)) <= 1
}

// namesARow reports whether a column is headed like its own row of a matrix, which may
// have an item called "product".
func (t *table) namesARow(c *column) bool {
	return c.index > 0 && c.heading != "" && t.width > len(t.rows)/2 && slices.Contains(t.cells(t.every[0]), c.heading)
}

// identifies reports whether a column of numbers holds the rows' names. Those that lead,
// before any data, need less evidence.
func (t *table) identifies(c *column, leading, first bool) bool {
	byHeading := nameHeading(c.heading) && (first || text.Key(c.heading) != "")
	switch {
	case !byHeading && !leading, c.durations > 0:
		return false
	case first && byHeading:
		return true
	case t.namesARow(c):
		return false
	case byHeading:
		return leading || distinct(t.numbersIn(c)) == len(t.rows)
	case isNumber(text.Row{Cells: t.header}.Cell(c.index+1)) && !isNumber(c.heading): // the corner of a numbered header
		return first
	}
	const fewest = 4 // rows, in which times seldom count up by chance
	return first && !machineNumber(c.heading) && !coordinateHeading(c.heading) && numbering(t.cells(c), fewest)
}

func distinct[T comparable](values []T) int { return len(indexOf(values)) }

// indexOf numbers the distinct values in the order of their first occurrence.
func indexOf[T comparable](values []T) map[T]int {
	index := map[T]int{}
	for _, v := range values {
		if _, seen := index[v]; !seen {
			index[v] = len(index)
		}
	}
	return index
}

func sameName(a, b string) bool {
	key := text.Key(a)
	return strings.EqualFold(a, b) || key != "" && key == text.Key(b)
}

// find returns what the user means by a name: the columns with that heading, else the
// rows of that name, else the column with that number from 1 or that letter.
func (t *table) find(option, name string) (columns []*column, rows []row, err error) {
	for _, matches := range []func(string) bool{
		func(s string) bool { return s == name },
		func(s string) bool { return sameName(s, name) },
		func(s string) bool { return sameName(withoutUnit(s), name) },
	} {
		for _, c := range t.every {
			if matches(c.heading) {
				columns = append(columns, c)
			}
		}
		for r, label := range t.names() {
			if matches(label) {
				rows = append(rows, t.rows[r])
			}
		}
		if columns != nil || rows != nil {
			return columns, rows, nil
		}
	}
	if i := columnNumber(name) - 1 - t.margin; i >= 0 && i < t.width {
		return t.every[i : i+1], nil, nil
	}
	return nil, nil, t.Errorf(0, "%s names %q, but there is no such column or row; the columns are %s", option, name, t.handles(t.every))
}

// columnNumber reads "3" or "C", and returns 0 for anything else.
func columnNumber(name string) (number int) {
	if number, err := strconv.Atoi(name); err == nil {
		return number
	}
	if len(name) > 2 || strings.Trim(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") != "" {
		return 0
	}
	for _, letter := range name {
		number = 26*number + int(letter-'A') + 1
	}
	return number
}

func (t *table) applyIgnore() error {
	for _, name := range t.Ignore {
		columns, rows, err := t.find("--ignore", name)
		if err != nil {
			return err
		}
		for _, c := range columns {
			t.dropColumn(c, "ignored")
		}
		// Where both are numbered, the same number is no sign that they belong together.
		if rows != nil && (columns == nil || !isNumber(name) || len(t.data) < len(t.rows) && len(t.data)+len(columns) == len(t.rows)) {
			t.rows = slices.DeleteFunc(t.rows, func(r row) bool { return slices.Contains(rows, r) })
			t.leaveOut("row", name, "ignored")
		}
	}
	return nil
}

func (t *table) dropColumn(c *column, why string) {
	isIt := func(other *column) bool { return other == c }
	t.columns, t.data, c.why = slices.DeleteFunc(t.columns, isIt), slices.DeleteFunc(t.data, isIt), why
	if c == t.labels {
		t.labels = nil
	}
}

func (t *table) dropRow(r int, why string) {
	t.LeftOut = append(t.LeftOut, t.lineNamed(t.line(r), why))
	t.rows = slices.Delete(t.rows, r, r+1)
}

// applyColumns keeps the listed columns, in the order of the list. If that names only
// rows, it keeps those; if it names both, as in a matrix, it keeps both.
func (t *table) applyColumns() error {
	var picked []*column
	var pickedRows []row
	for _, name := range t.Columns {
		columns, rows, err := t.find("--columns", name)
		if err != nil {
			return err
		}
		if slices.ContainsFunc(columns, func(c *column) bool { return slices.Contains(picked, c) || c.why == "ignored" }) {
			return t.Errorf(0, "--columns names %q, which is named a second time there or in --ignore", name)
		}
		if picked = append(picked, columns...); columns == nil || !isNumber(name) {
			pickedRows = append(pickedRows, rows...)
		}
	}
	if t.pickedRows = pickedRows != nil && (picked == nil || len(pickedRows) == len(picked)); t.pickedRows {
		if others := len(t.rows) - len(pickedRows); others > 0 {
			t.LeftOut = append(t.LeftOut, fmt.Sprintf("%d of the rows (not in --columns)", others))
		}
		t.rows = slices.DeleteFunc(t.rows, func(r row) bool { return !slices.Contains(pickedRows, r) })
	} else if len(picked) < len(t.Columns) {
		return t.Errorf(0, "--columns names both columns and rows; list only one or the other")
	}
	if t.pickedColumns = picked != nil; !t.pickedColumns {
		return nil
	}
	for _, c := range t.columns {
		if !slices.Contains(picked, c) {
			c.why = "not in --columns"
		}
	}
	isNames := func(c *column) bool { return c.why == "text" || c == t.labels && nameHeading(c.heading) }
	if i := slices.IndexFunc(picked, isNames); i >= 0 {
		t.labels = picked[i]
	} else if slices.Contains(picked, t.labels) {
		t.labels = nil
	}
	t.columns, t.data = picked, slices.DeleteFunc(slices.Clone(picked), isNames)
	return nil
}
