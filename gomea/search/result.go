package search

import (
	"fmt"
	"strconv"

	"github.com/permlab/permlab/problems"
)

// Stop says why a run ended.
type Stop string

// The reasons for which a run ends.
const (
	EvaluationLimit Stop = "evaluations"
	TimeLimit       Stop = "time"
	TargetReached   Stop = "target"
	Finished        Stop = "finished" // the algorithm had nothing left to try
	Optimal         Stop = "optimal"  // the algorithm proved its best order optimal
	Interrupted     Stop = "interrupted"
	Failed          Stop = "failed"
)

// A Result is the outcome of a run.
type Result struct {
	Problem   problems.Info
	Algorithm string
	Seed      uint64
	// Best is the best order found, and Value its value in the problem's own units.
	Best  []int
	Value float64
	// Violation is 0 if Best is feasible. If not, no feasible order was found, and
	// Value must not be compared with that of one.
	Violation float64
	// Evaluations and Seconds are what the run used.
	Evaluations int64
	Seconds     float64
	Stop        Stop
	// Explanation is what an adaptive algorithm says that it chose, or empty.
	Explanation string
	// Trace has the improvements of the best value, in order. Past 128 of them,
	// only the last within each 3 to 6% rise in evaluations is kept. The first,
	// the last and the first hit of the target always are. Infeasible orders are left
	// out, but for Best as the only point.
	Trace []Point
	// Snapshots has at most 64 views of the search, of at most 8 MB in all,
	// spread evenly over the logarithm of the evaluations.
	Snapshots []Snapshot
}

// String returns a one-line summary.
func (r *Result) String() string {
	value := strconv.FormatFloat(r.Value, 'f', -1, 64)
	if r.Violation > 0 {
		value = fmt.Sprintf("infeasible (violation %v), value %s", r.Violation, value)
	}
	return fmt.Sprintf("%s on %s, seed %d: %s after %d evaluations in %.2f s (stop: %s)",
		r.Algorithm, r.Problem.Name, r.Seed, value, r.Evaluations, r.Seconds, r.Stop)
}
