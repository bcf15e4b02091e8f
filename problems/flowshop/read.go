package flowshop

import (
	"io"
	"math"
	"slices"
	"strings"

	"github.com/permlab/permlab/internal/text"
	"github.com/permlab/permlab/problems/internal/format"
)

// Read returns the instances in a file: Taillard's, OR-Library's or VRF's; the
// size followed by a row per machine, or by a row of machine-time pairs per job;
// or a spreadsheet export with a row per job, with or without names.
func Read(r io.Reader, o Objective) ([]*Problem, error) {
	f, err := text.Read(r)
	if err != nil {
		return nil, err
	}
	layout, err := format.Survey(f)
	if err != nil {
		return nil, err
	}
	if layout != format.JobsAndMachines {
		p, err := readSheet(f, o)
		if err != nil {
			return nil, err
		}
		return []*Problem{p}, nil
	}
	shops, err := format.Shops(f)
	if err != nil {
		return nil, err
	}
	all := make([]*Problem, len(shops))
	for i, s := range shops {
		if !s.Flow() {
			return nil, f.Errorf(s.Line, "the jobs do not all take the machines in order, so this is a job shop")
		}
		if all[i], err = build(s.Jobs, s.Machines, s.Times, o); err != nil {
			return nil, f.Errorf(s.Line, "%w", err)
		}
		all[i].name = s.Name
	}
	return all, nil
}

func readSheet(f *text.File, o Objective) (*Problem, error) {
	s, err := format.ReadSheet(f)
	if err != nil {
		return nil, err
	}
	if err := checkSheet(f, s); err != nil {
		return nil, err
	}
	n, m, times, jobs, machines := s.Rows, s.Columns, s.Values, s.RowNames, s.ColumnNames
	if strings.HasPrefix(text.Key(s.Corner), "machine") && !format.Called(machines, "m", "machine") || format.Called(machines, "j", "job") ||
		format.Called(jobs, "m", "machine") && s.Corner == "" && !format.Called(machines, "m", "machine") {
		// The names say that the rows are machines.
		n, m, times, jobs, machines = m, n, make([]float64, len(times)), machines, jobs
		for i := range times {
			times[i] = s.At(i%m, i/m)
		}
	}
	p, err := build(n, m, times, o)
	if err != nil {
		return nil, f.Errorf(0, "%w", err)
	}
	return p.Named(format.Stem(f), jobs, machines)
}

// checkSheet refuses a sheet whose columns may not all be machines.
func checkSheet(f *text.File, s *format.Sheet) error {
	if err := s.Complete(); err != nil {
		return err
	}
	if i := slices.IndexFunc(s.Values, func(t float64) bool { return t < 0 }); i >= 0 {
		return f.Errorf(s.Lines[i/s.Columns], "the time %v is negative", s.Values[i])
	}
	least := 5
	if s.ColumnNames != nil {
		least = 3
		if format.Called(s.ColumnNames[:1], "m", "machine") {
			least = math.MaxInt
		}
	}
	if s.Numbered(least) {
		return f.Errorf(s.Lines[0], `the first column may number the jobs or hold times; head it "job" or "machine 1"`)
	}
	if len(s.Headings) > 1 && slices.ContainsFunc(s.Headings, func(h string) bool { return text.Key(h) == "machine" }) {
		return f.Errorf(s.Lines[0], "the table has a row per operation; it needs a row per job and a column per machine")
	}
	for _, name := range s.ColumnNames {
		if slices.Contains([]string{"due", "duedate", "deadline", "release", "releasedate", "releasetime", "weight", "priority", "quantity"}, text.Key(name)) {
			return f.Errorf(0, "the column %q does not look like a machine; a flow shop has only processing times", name)
		}
	}
	for _, row := range s.Title {
		var numbers []float64
		for _, word := range (text.Line{Text: strings.Join(row.Cells, " ")}).Words() {
			if v, err := (text.Notation{}).Float(word); err == nil {
				numbers = append(numbers, v)
			}
		}
		if s.RowNames == nil && s.ColumnNames == nil && s.Rows < s.Columns && slices.Contains(numbers, float64(s.Rows)) {
			return f.Errorf(row.Line, "this line may give the size of a matrix with a row per machine; make it two plain numbers, jobs and machines, or remove it if the rows are jobs")
		}
	}
	return nil
}

// ReadSolution reads an order of the jobs, by their names or by their numbers from
// 0 or 1. The note, if any, says how a doubtful file was understood.
func (p *Problem) ReadSolution(r io.Reader) (order []int, note string, err error) {
	return format.Order(r, p.n, p.jobs)
}

// WriteSolution writes the jobs on one line, counted from 0.
func (p *Problem) WriteSolution(w io.Writer, order []int) error {
	return format.WriteOrder(w, order, p.n, format.FromZero, "", " ", "\n")
}
