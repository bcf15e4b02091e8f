package lab

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"os"

	"github.com/permlab/permlab/kernel/internal/save"
	"github.com/permlab/permlab/kernel/lab/internal/export"
	"github.com/permlab/permlab/kernel/lab/internal/store"
)

// ExportCSV writes one line for each run to a file, or to standard output if the
// path is "-". The value of a run that is not complete, or is infeasible, is left empty.
// Text that
// a spreadsheet would take for a formula gets an apostrophe before it.
func ExportCSV(path string, sources ...Source) error { return exportFile(path, sources, export.CSV) }

// ExportJSONL is like [ExportCSV], but writes JSON Lines, with orders and traces.
func ExportJSONL(path string, sources ...Source) error {
	return exportFile(path, sources, export.JSONLines)
}

// ExportIOH writes the complete runs to a folder in IOHprofiler's format, for
// IOHanalyzer and iohinspector. The folder must be new, empty or an earlier export.
func ExportIOH(dir string, sources ...Source) error {
	rows, err := rowsOf(sources)
	if err != nil {
		return err
	}
	omitted, err := export.IOH(dir, rows)
	if err != nil {
		return fmt.Errorf("lab: %w", err)
	}
	if omitted > 0 {
		notice("%s of %s left out, for being incomplete, infeasible, infinite or without a trace.%s", count(omitted), plural(len(rows), "run"), firstFailure(rows))
	}
	return nil
}

func firstFailure(rows []export.Row) string {
	for _, row := range rows {
		if row.Error != "" {
			return " The first error was: " + row.Error
		}
	}
	return ""
}

func exportFile(path string, sources []Source, format func(io.Writer, []export.Row) error) error {
	rows, err := rowsOf(sources)
	if err != nil {
		return err
	}
	var content bytes.Buffer
	if err := format(&content, rows); err != nil {
		return err
	}
	if path == "-" {
		_, err := content.WriteTo(os.Stdout)
		return err
	}
	return save.File(path, content.Bytes())
}

func rowsOf(sources []Source) ([]export.Row, error) {
	results, err := Join(sources...).Results()
	known := func(x float64) *store.Float {
		if math.IsNaN(x) {
			return nil
		}
		return new(store.Float(x))
	}
	rows := make([]export.Row, len(results))
	for i, r := range results {
		stored := r.stored()
		row := export.Row{
			Algorithm: r.Algorithm, Instance: r.Problem.Name, Seed: r.Seed, Value: known(r.Value),
			Evaluations: r.Evaluations, Seconds: known(r.Seconds), Stop: string(r.Stop),
			Objective: r.Problem.Objective, Maximized: r.Problem.Maximized, Size: r.Problem.Size,
			Settings: r.Settings, Budget: stored.Budget, Order: r.Best, Trace: store.TraceOf(r.Trace),
			Key: stored.Key, InstanceHash: stored.Problem.Identity, Environment: stored.Environment,
		}
		if row.Violation = store.Float(r.Violation); !r.Complete() || r.Violation > 0 {
			row.Value, row.BestSoFar = nil, row.Value
		}
		if r.Err != nil {
			row.Error = r.Err.Error()
		}
		if len(r.Problem.References) > 0 {
			row.BestKnown = known(r.Problem.References[0].Value)
		}
		rows[i] = row
	}
	return rows, err
}
