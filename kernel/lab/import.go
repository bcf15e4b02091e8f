package lab

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/text"
	"github.com/permlab/permlab/kernel/lab/internal/export"
	"github.com/permlab/permlab/kernel/lab/internal/fingerprint"
	"github.com/permlab/permlab/kernel/lab/internal/store"
	"github.com/permlab/permlab/problems"
)

// ImportCSV returns results that were made elsewhere. The file is read when they
// are asked for, in whatever encoding and notation a spreadsheet saved it.
//
// It needs the columns algorithm, instance and value, and may have seed,
// evaluations, seconds, objective, maximized, size, best_known and violation.
// An empty value
// is a missing run. Without a seed column, runs are numbered from 1.
//
// An instance takes its direction, size and best-known values from the problem of
// the same name, among those given here or in the sources that it is joined with.
func ImportCSV(path string, known ...problems.Problem) Source { return imported{path, known} }

type imported struct {
	path  string
	known []problems.Problem
}

func (im imported) Results() ([]*Result, error) {
	file, err := text.Open(im.path)
	if err != nil {
		return nil, err
	}
	results, err := readResults(file)
	if err != nil {
		return nil, err
	}
	if file.Legacy && slices.ContainsFunc(results, hasAccents) {
		noteOnce(im.path + " is not in Unicode, so its names were read as Western European (Windows-1252). If they look wrong, save it as CSV UTF-8.")
	}
	var known []*Result
	for _, p := range im.known {
		in, err := newInstance(p, "")
		if err != nil {
			return nil, err
		}
		k := newResult(&store.Record{Problem: in.stored}, "")
		k.problem, k.problemName.plain = p, k.Problem.Name
		known = append(known, k)
	}
	for _, namesakes := range groupBy(append(known, results...), func(r *Result) string { return strings.ToLower(r.Problem.Name) }) {
		if err := adopt(namesakes); err != nil {
			return nil, err
		}
	}
	return distinguish(results)
}

func hasAccents(r *Result) bool {
	return strings.ContainsFunc(r.Algorithm+r.Problem.Name+r.Problem.Objective+r.Problem.Size, func(c rune) bool { return c > unicode.MaxASCII })
}

const (
	algorithmColumn = "algorithm|method|solver"
	instanceColumn  = "instance|problem"
	valueColumn     = "value|objective value|fitness|cost"
)

func readResults(file *text.File) (results []*Result, err error) {
	table, err := file.Table(algorithmColumn, instanceColumn, valueColumn)
	if err != nil {
		return nil, err
	}
	if len(table.Rows) == 0 {
		return nil, file.Errorf(table.Header.Line, "there are no results under the header")
	}
	reader := rowReader{file: file, table: table, columns: map[string]int{}}
	lines, runs, content := map[string]int{}, map[string]uint64{}, ""
	for _, reader.row = range table.Rows {
		record := reader.record()
		if reader.err != nil {
			return nil, reader.err
		}
		pair := fingerprint.Sum(record.Algorithm.Name, record.Problem.Name, record.Problem.Objective)
		if runs[pair]++; reader.column("seed|run") < 0 {
			record.Seed = runs[pair]
		}
		run, r := fingerprint.Sum(pair, record.Seed), newResult(record, "")
		if line, ok := lines[run]; ok {
			return nil, file.Errorf(reader.row.Line, "%s is already on line %d", r.title(), line)
		}
		lines[run], record.Key = reader.row.Line, fingerprint.Sum(run, record.Value)
		results, content = append(results, r), fingerprint.Sum(content, record.Key)
	}
	// Runs from two files are two runs, even if they came to the same value.
	for _, r := range results {
		r.record.Key = fingerprint.Sum(content, r.record.Key)
	}
	return results, nil
}

// A rowReader reads the cells of one row at a time, and keeps the first error.
type rowReader struct {
	file    *text.File
	table   *text.Table
	columns map[string]int
	row     text.Row
	err     error
}

func (r *rowReader) record() *store.Record {
	record := &store.Record{
		Algorithm: store.Algorithm{Name: r.text(algorithmColumn), Type: importedType, Identity: importedType},
		Problem:   store.Problem{Info: problems.Info{Name: r.text(instanceColumn), Objective: r.text("objective"), Size: r.text("size")}},
		Seed:      r.whole("seed|run"), Stop: Imported,
		Value: store.Float(r.number(valueColumn)), Seconds: store.Float(r.number("seconds")),
	}
	if r.text("evaluations") != "" {
		record.Evaluations = int64(min(r.whole("evaluations"), math.MaxInt64))
	}
	if record.Algorithm.Name == "" || record.Problem.Name == "" {
		r.fail("the algorithm or the instance is empty")
	}
	switch sense := strings.ToLower(r.text("maximized|maximised")); sense {
	case "true", "yes", "1":
		record.Problem.Maximized = true
	case "false", "no", "0", "":
	default:
		r.fail("maximized is %q; write true or false", sense)
	}
	if best := r.number("best known"); !math.IsNaN(best) {
		record.Problem.References = []problems.Reference{{Name: "best known", Value: best}}
	}
	if violation := r.number("violation"); violation > 0 {
		record.Violation = store.Float(violation)
		if math.IsNaN(float64(record.Value)) {
			record.Value = store.Float(r.number("best so far"))
		}
	}
	if stop := search.Stop(strings.ToLower(r.text("stop"))); stop == search.Interrupted || stop == search.Failed {
		record.Stop = stop
	} else if math.IsNaN(float64(record.Value)) {
		record.Stop = Missing
	}
	return record
}

func (r *rowReader) fail(format string, a ...any) {
	if r.err == nil {
		r.err = r.file.Errorf(r.row.Line, "%w", fmt.Errorf(format, a...))
	}
}

func (r *rowReader) column(names string) int {
	i, ok := r.columns[names]
	if !ok {
		i = r.table.Column(names)
		r.columns[names] = i
	}
	return i
}

func (r *rowReader) text(names string) string { return export.Unguard(r.row.Cell(r.column(names))) }

// number returns NaN for a cell that is empty, or marked so by R or pandas.
func (r *rowReader) number(names string) float64 {
	switch strings.ToLower(r.text(names)) {
	case "", "na", "nan", "n/a", "#n/a":
		return math.NaN()
	}
	x, err := r.table.Float(r.row, r.column(names))
	if r.err == nil {
		r.err = err
	}
	return x
}

// whole returns 0 if there is no such column.
func (r *rowReader) whole(names string) uint64 {
	if n, err := strconv.ParseUint(r.text(names), 10, 64); err == nil || r.column(names) < 0 {
		return n
	}
	x := r.number(names)
	if !(x >= 0 && x <= 1<<53 && x == math.Trunc(x)) {
		r.fail("column %q has %q, which is not a whole number", r.table.Header.Cell(r.column(names)), r.text(names))
		return 0
	}
	return uint64(x)
}
