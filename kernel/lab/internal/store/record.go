package store

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"reflect"
	"time"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/catalog"
)

// Format is the version of the files that this package writes.
const Format = 1

// A Record is the content of a run's file. docs/experiments.md describes it.
type Record struct {
	Format    int       `json:"format"`
	Key       string    `json:"key"`
	Algorithm Algorithm `json:"algorithm"`
	Problem   Problem   `json:"problem"`
	Seed      uint64    `json:"seed"`
	Budget    Budget    `json:"budget"`
	// Version is nil unless the run's identity rests on the user's word.
	Version *Version `json:"version,omitempty"`
	// Doubt says why the run has a key of its own, if it has.
	Doubt string `json:"doubt,omitempty"`

	Stop  search.Stop `json:"stop"`
	Error string      `json:"error,omitempty"`
	Value Float       `json:"value"`
	// Violation is that of Order, and 0 if it is feasible.
	Violation   Float `json:"violation,omitempty"`
	Evaluations int64 `json:"evaluations"`
	Seconds     Float `json:"seconds"`
	// Suspended is the part of Seconds during which the process was stopped.
	Suspended Float        `json:"suspended,omitempty"`
	Order     Numbers[int] `json:"order"`
	Trace     Trace        `json:"trace"`
	// Snapshots is their number, or nil if the run was made without.
	Snapshots *int `json:"snapshots,omitempty"`
	// SnapshotError says why they were not stored, if so. Their number is then 0.
	SnapshotError string `json:"snapshot_error,omitempty"`
	// Details holds the fields of search.Result that have no place above.
	Details     json.RawMessage `json:"details,omitempty"`
	Environment Environment     `json:"environment"`
}

// An Algorithm says which algorithm made a run.
type Algorithm struct {
	Name string `json:"name"`
	// Type is its Go type.
	Type string `json:"type"`
	// Label is the name that the user gave it, if any.
	Label    string            `json:"label,omitempty"`
	Settings map[string]string `json:"settings,omitempty"`
	Revision int               `json:"revision,omitempty"`
	Identity string            `json:"identity"`
}

// A Problem says what a run solved.
type Problem struct {
	problems.Info
	Identity string `json:"identity"`
	// Source is the name or file from which the catalog opened it, if it did.
	Source string `json:"source,omitempty"`
	// Options holds those with which it did.
	Options catalog.Settings `json:"options,omitzero"`
}

// A Version is the user's word on their code and data, with what could be seen of them.
type Version struct {
	Name      string `json:"name"`
	Problem   Seen   `json:"problem,omitzero"`
	Algorithm Seen   `json:"algorithm,omitzero"`
}

// Seen holds digests. Each is empty if there was nothing to see.
type Seen struct {
	Code string `json:"code,omitempty"`
	Data string `json:"data,omitempty"`
}

// A Budget holds a run's limits.
type Budget struct {
	Evaluations int64  `json:"evaluations,omitempty"`
	Seconds     Float  `json:"seconds,omitempty"`
	Target      *Float `json:"target,omitempty"`
	Workers     int    `json:"workers,omitempty"`
	// Machine is the processor or the cluster of a timed run.
	Machine string `json:"machine,omitempty"`
	// Rule describes the limits, if some were derived from the instance.
	Rule string `json:"rule,omitempty"`
}

// A Trace holds the improvements of the best value, by column.
type Trace struct {
	Evaluations Numbers[int64]   `json:"evaluations"`
	Seconds     Numbers[float64] `json:"seconds"`
	Values      Numbers[float64] `json:"values"`
}

// TraceOf turns points into columns.
func TraceOf(points []search.Point) (t Trace) {
	for _, p := range points {
		t.Evaluations, t.Seconds, t.Values = append(t.Evaluations, p.Evaluations), append(t.Seconds, round(p.Seconds)), append(t.Values, p.Value)
	}
	return t
}

// round keeps times to the microsecond, which shortens a trace.
func round(seconds float64) float64 { return math.Round(seconds*1e6) / 1e6 }

// An Environment says where and when a run was made.
type Environment struct {
	Library  string    `json:"library"`
	Go       string    `json:"go"`
	Platform string    `json:"platform"`
	CPU      string    `json:"cpu"`
	SIMD     string    `json:"simd"`
	Ended    time.Time `json:"ended"`
}

// Complete reports whether the run came to its own end.
func (r *Record) Complete() bool { return r.Stop != search.Interrupted && r.Stop != search.Failed }

// Options returns the options that the run was made with.
func (r *Record) Options() search.Options {
	b := r.Budget
	o := search.Options{
		Evaluations: b.Evaluations, Time: time.Duration(math.Round(float64(b.Seconds) * 1e9)),
		Seed: r.Seed, Workers: b.Workers, NoSnapshots: r.Snapshots == nil,
	}
	if b.Target != nil {
		o.Target = new(float64(*b.Target))
	}
	return o
}

// SetOutcome fills in what a run found. Its snapshots are written separately.
func (r *Record) SetOutcome(found search.Result) (err error) {
	r.Stop, r.Value, r.Violation, r.Order = found.Stop, Float(found.Value), Float(found.Violation), found.Best
	r.Evaluations, r.Seconds, r.Trace = found.Evaluations, Float(round(found.Seconds)), TraceOf(found.Trace)
	rest := found
	rest.Problem, rest.Algorithm, rest.Seed, rest.Stop, rest.Violation = problems.Info{}, "", 0, "", 0
	rest.Best, rest.Value, rest.Evaluations, rest.Seconds, rest.Trace, rest.Snapshots = nil, 0, 0, 0, nil, nil
	if !reflect.ValueOf(rest).IsZero() {
		r.Details, err = marshalMirrored(rest)
	}
	return err
}

// Outcome returns the run's result, without snapshots.
func (r *Record) Outcome() search.Result {
	var found search.Result
	if r.Details != nil {
		_ = unmarshalMirrored(r.Details, &found) // check has tried it
	}
	found.Problem, found.Algorithm, found.Seed, found.Stop = r.Problem.Info, r.Algorithm.Name, r.Seed, r.Stop
	found.Best, found.Value, found.Evaluations, found.Seconds = r.Order, float64(r.Value), r.Evaluations, float64(r.Seconds)
	found.Violation = float64(r.Violation)
	if n := len(r.Trace.Values); n > 0 {
		found.Trace = make([]search.Point, n)
	}
	for i := range found.Trace {
		found.Trace[i] = search.Point{Evaluations: r.Trace.Evaluations[i], Seconds: r.Trace.Seconds[i], Value: r.Trace.Values[i]}
	}
	return found
}

func (r *Record) check() error {
	n := len(r.Trace.Values)
	switch {
	case r.Format < 1 || len(r.Key) < keyInName || r.Stop == "" || r.Problem.Len < 1 || r.Evaluations < 0 ||
		len(r.Algorithm.Identity) < keyInName || r.Problem.Identity == "":
		return errors.New("it is not a whole run")
	case len(r.Trace.Evaluations) != n || len(r.Trace.Seconds) != n:
		return errors.New("the columns of its trace differ in length")
	case r.Complete() && (n == 0 || r.Trace.Values[n-1] != float64(r.Value)):
		return fmt.Errorf("its trace does not end at its value, %v", r.Value)
	}
	if r.Order != nil || r.Complete() {
		if err := problems.CheckOrder(r.Order, r.Problem.Len); err != nil {
			return err
		}
	}
	if r.Details != nil {
		return unmarshalMirrored(r.Details, new(search.Result))
	}
	return nil
}
