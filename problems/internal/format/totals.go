package format

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// An axis shows a table's data as lines, which are either its rows or its columns, so
// that one test serves both. It holds until a row or a column is dropped.
type axis struct {
	*table
	byRows bool
	names  []string // of the lines, or nil
	// inSeries says which are named like "M1" and "M2", or is nil.
	inSeries []bool
	stem     string
}

func (t *table) axis(byRows bool) axis {
	a := axis{table: t, byRows: byRows, names: t.headings(t.data)}
	if byRows {
		a.names = t.names()
	}
	a.stem, a.inSeries = mainSeries(a.names)
	return a
}

// size returns the number of lines and the length of each.
func (a axis) size() (lines, length int) {
	if a.byRows {
		return len(a.rows), len(a.data)
	}
	return len(a.data), len(a.rows)
}

// value returns the k-th number of a line, or 0 if there is none.
func (a axis) value(line, k int) float64 {
	if !a.byRows {
		line, k = k, line
	}
	if v := a.at(line, a.data[k]); !math.IsNaN(v) {
		return v
	}
	return 0
}

func (a axis) valuesOf(line int) []float64 {
	_, length := a.size()
	values := make([]float64, length)
	for k := range values {
		values[k] = a.value(line, k)
	}
	return values
}

func (a axis) name(line int) string {
	if a.names == nil {
		return ""
	}
	return a.names[line]
}

// title names a line in a message.
func (a axis) title(line int) string {
	switch {
	case !a.byRows:
		return fmt.Sprintf("the column %q", a.handle(a.data[line]))
	case a.name(line) != "":
		return fmt.Sprintf("the row %q", a.name(line))
	}
	return fmt.Sprintf("line %d", a.Origin(a.line(line)))
}

// remedy says how to leave a line out.
func (a axis) remedy(line int) string {
	name := a.name(line)
	if !a.byRows {
		name = a.handle(a.data[line])
	}
	if name == "" {
		return "remove it"
	}
	return fmt.Sprintf("leave it out with --ignore %q", name)
}

func (a axis) member(line int) bool { return a.inSeries != nil && a.inSeries[line] }

// picked reports whether the user has listed the lines, which are then not judged.
func (a axis) picked() bool { return a.byRows && a.pickedRows || !a.byRows && a.pickedColumns }

func (a axis) drop(line int, why string) {
	if a.byRows {
		a.dropRow(line, why)
	} else {
		a.dropColumn(a.data[line], why)
	}
}

// sums reports whether a line is the sum of those from first up to end, divided by
// divisor. A sheet may have rounded what has decimals.
func (a axis) sums(line, first, end int, divisor float64) bool {
	_, length := a.size()
	several, varies := false, false // which rule out a copy of one line, and the mean of a constant
	for k := range length {
		sum, terms, decimals := 0.0, 0, false
		for i := first; i < end; i++ {
			if v := a.value(i, k); i != line && v != 0 {
				sum, terms, decimals = sum+v, terms+1, decimals || v != math.Trunc(v)
				varies = varies || v != a.value(line, k)
			}
		}
		want, slack := sum/divisor, 0.0
		if v := a.value(line, k); decimals || v != math.Trunc(v) {
			slack = 0.002 * math.Abs(want)
		}
		if math.Abs(a.value(line, k)-want) > slack {
			return false
		}
		several = several || terms > 1
	}
	return several && varies
}

// summary says how a line follows from the others, or returns "". It is sure if chance
// will hardly do that.
func (a axis) summary(line int) (how string, sure bool) {
	lines, length := a.size()
	outermost := line == 0 || line == lines-1
	switch {
	case lines < 3:
		return "", false
	case (outermost || lines <= maxCompared) && a.sums(line, 0, lines, 1):
		return "the sum of the others", length >= 3 || lines > 4 && length == 2
	case line == lines-1 && lines > 3 && length >= 3 && a.sums(line, 0, lines, float64(lines-1)):
		return "the mean of the others", true
	case length < 3:
		return "", false
	}
	// A subtotal, or a total beside lines that it does not include.
	for run := 2; run <= min(line, maxCompared); run++ {
		if a.sums(line, line-run, line, 1) {
			unlikeTheRest := a.names != nil && (a.name(line) == "" || a.member(line-1) && !a.member(line))
			return fmt.Sprintf("the sum of the %d before it", run), unlikeTheRest || !a.byRows && length >= 5
		}
	}
	return "", false
}

// maxCompared bounds the work for each line.
const maxCompared = 64

// dropTotals leaves out the rows or the columns that sum up others, by their names or
// by their numbers. Where that could be chance, it keeps them with a note.
func (t *table) dropTotals(byRows bool) {
	a := t.axis(byRows)
	if a.picked() {
		return
	}
	const mostDoubts = 2 // a large table of small numbers has many by chance
	lines, _ := a.size()
	doubts := 0
	for line := lines - 1; line >= 0 && lines > 1; line-- {
		how, sure := a.summary(line)
		switch {
		case totalWords.sums(a.name(line)):
			a.drop(line, cmp.Or(how, "a total"))
		case sure && !a.member(line):
			t.Notef("%s is %s, so it was left out", a.title(line), how)
			a.drop(line, how)
		case how != "" && doubts < mostDoubts && (lines <= maxCompared || line == lines-1):
			t.Notef("%s is %s, but counts; if it is a total, %s", a.title(line), how, a.remedy(line))
			doubts++
			continue
		default:
			continue
		}
		if lines--; a.names != nil {
			a.names = slices.Delete(a.names, line, line+1)
		}
		if a.inSeries != nil {
			a.inSeries = slices.Delete(a.inSeries, line, line+1)
		}
	}
}
