// Package export writes runs in the formats of other tools.
package export

import (
	"encoding/json"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/permlab/permlab/kernel/lab/internal/store"
)

// A Row is one run. The value of a run that is not complete, or infeasible, is in BestSoFar,
// so that no mean over Value can take it in.
type Row struct {
	Format      int          `json:"format"`
	Algorithm   string       `json:"algorithm"`
	Instance    string       `json:"instance"`
	Seed        uint64       `json:"seed"`
	Value       *store.Float `json:"value"`
	Evaluations int64        `json:"evaluations"`
	Seconds     *store.Float `json:"seconds"`
	Stop        string       `json:"stop"`
	Error       string       `json:"error,omitempty"`
	BestSoFar   *store.Float `json:"best_so_far,omitempty"`
	Violation   store.Float  `json:"violation"`

	Objective string            `json:"objective"`
	Maximized bool              `json:"maximized"`
	Size      string            `json:"size"`
	BestKnown *store.Float      `json:"best_known"`
	Settings  map[string]string `json:"settings"`
	Budget    store.Budget      `json:"budget"`

	Order        []int             `json:"order"`
	Trace        store.Trace       `json:"trace"`
	Key          string            `json:"key"`
	InstanceHash string            `json:"instance_hash"`
	Environment  store.Environment `json:"environment,omitzero"`
}

// JSONLines writes one object a line.
func JSONLines(w io.Writer, rows []Row) error {
	e := json.NewEncoder(w)
	for _, row := range rows {
		row.Format = 1
		if err := e.Encode(row); err != nil {
			return err
		}
	}
	return nil
}

// CSV writes a header and one line for each row.
func CSV(w io.Writer, rows []Row) error {
	table := [][]string{strings.Fields(`algorithm instance seed value evaluations seconds stop best_so_far
		objective maximized size best_known settings max_evaluations max_seconds target instance_hash library go cpu violation error`)}
	for _, r := range rows {
		var settings []string
		for _, name := range slices.Sorted(maps.Keys(r.Settings)) {
			settings = append(settings, name+"="+r.Settings[name])
		}
		var maxEvaluations, maxSeconds string
		if r.Budget.Evaluations > 0 {
			maxEvaluations = strconv.FormatInt(r.Budget.Evaluations, 10)
		}
		if r.Budget.Seconds > 0 {
			maxSeconds = number(&r.Budget.Seconds)
		}
		table = append(table, []string{
			guard(r.Algorithm), guard(r.Instance), strconv.FormatUint(r.Seed, 10), number(r.Value),
			strconv.FormatInt(r.Evaluations, 10), number(r.Seconds), guard(r.Stop), number(r.BestSoFar),
			guard(r.Objective), strconv.FormatBool(r.Maximized), guard(r.Size), number(r.BestKnown), guard(strings.Join(settings, " ")),
			maxEvaluations, maxSeconds, number(r.Budget.Target),
			guard(r.InstanceHash), guard(r.Environment.Library), guard(r.Environment.Go), guard(r.Environment.CPU),
			number(&r.Violation), guard(r.Error),
		})
	}
	for _, cells := range table {
		for i, cell := range cells {
			// Readers may take a bare # or / at the start of a line for a comment.
			if strings.ContainsAny(cell, ",;\"\t\r\n") || strings.IndexAny(cell, "#/% ") == 0 {
				cells[i] = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
			}
		}
		if _, err := io.WriteString(w, strings.Join(cells, ",")+"\n"); err != nil {
			return err
		}
	}
	return nil
}

func number(x *store.Float) string {
	switch {
	case x == nil:
		return ""
	case math.IsInf(float64(*x), 0):
		return strings.TrimPrefix(strconv.FormatFloat(float64(*x), 'f', -1, 64), "+")
	}
	text, _ := x.MarshalJSON()
	return string(text)
}

func isFormula(text string) bool {
	return strings.IndexAny(strings.TrimLeft(text, "' "), "=+-@\t\r") == 0
}

// guard puts an apostrophe before text that a spreadsheet would take for a formula.
func guard(text string) string {
	if isFormula(text) {
		return "'" + text
	}
	return text
}

// Unguard returns the text that a cell of [CSV] stands for.
func Unguard(cell string) string {
	if isFormula(cell) {
		return strings.TrimPrefix(cell, "'")
	}
	return cell
}
