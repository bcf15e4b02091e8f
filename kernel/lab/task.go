package lab

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"sync"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/cpu"
	"github.com/permlab/permlab/kernel/lab/internal/fingerprint"
	"github.com/permlab/permlab/kernel/lab/internal/store"
	"github.com/permlab/permlab/problems"
)

// An instance is a problem with its identity.
type instance struct {
	problem, resolved problems.Problem
	print             fingerprint.Print
	stored            store.Problem
}

// noted holds what the user has been told about the way a file was understood.
var noted sync.Map

func newInstance(p problems.Problem) (in *instance, err error) {
	defer recovered(&err, "the problem")
	in = &instance{problem: p}
	if in.resolved, err = problems.Resolve(p); err != nil {
		return nil, err
	}
	if reference, ok := p.(interface{ Notes() []string }); ok {
		for _, note := range reference.Notes() {
			if _, said := noted.LoadOrStore(note, true); !said {
				notice("%s", note)
			}
		}
	}
	in.print = fingerprint.Problem(in.resolved)
	in.stored = store.Problem{Info: problems.Describe(p), Identity: in.print.Digest}
	if source, ok := p.(fmt.Stringer); ok && !in.print.Own && reflect.TypeOf(p) != reflect.TypeOf(in.resolved) {
		in.stored.Source = source.String()
	}
	return in, nil
}

// A method is an algorithm with its identity.
type method struct {
	algorithm search.Algorithm
	print     fingerprint.Print
	stored    store.Algorithm
}

func newMethod(a search.Algorithm) (m *method, err error) {
	defer recovered(&err, "the algorithm")
	m = &method{algorithm: a}
	if n, ok := a.(named); ok {
		m.algorithm, m.stored.Label = n.Algorithm, n.name
	}
	if a = m.algorithm; a == nil {
		return nil, errors.New("lab: no algorithm was given")
	}
	if revised, ok := a.(interface{ Revision() int }); ok {
		m.stored.Revision = revised.Revision()
	}
	m.print = fingerprint.Algorithm(a)
	m.stored.Name, m.stored.Type = search.Name(a), reflect.Indirect(reflect.ValueOf(a)).Type().String()
	m.stored.Settings, m.stored.Identity = fingerprint.Settings(a), m.print.Digest
	return m, nil
}

func recovered(err *error, what string) {
	if failure := recover(); failure != nil {
		*err = fmt.Errorf("lab: %s panicked before the run began: %v", what, failure)
	}
}

// A task is one run to be loaded or made.
type task struct {
	instance *instance
	method   *method
	options  search.Options
	store    store.Store
	rerun    bool
	// record describes the run as missing; outcomes are copies of it.
	record *store.Record
	result *Result
}

// newTask works out a run's key. A timed run counts as made on this computer
// unless cluster names another place.
func newTask(in *instance, m *method, o search.Options, folder store.Store, cluster string) (*task, error) {
	switch {
	case o.Evaluations < 0 || o.Time < 0 || o.Workers < 0 || o.Time > 0 && o.Time < 1000 || o.Target != nil && math.IsNaN(*o.Target) || cpu.Check() != nil:
		_, err := search.Solve(context.Background(), in.problem, m.algorithm, o) // it has the words
		return nil, err
	case o.Evaluations == 0 && o.Time == 0:
		o.Evaluations = search.DefaultEvaluations
	}
	budget := store.Budget{Evaluations: o.Evaluations, Seconds: store.Float(o.Time.Seconds())}
	target := "none"
	if o.Target != nil {
		budget.Target, target = new(store.Float(*o.Target)), number(*o.Target)
	}
	if o.Time > 0 {
		if budget.Machine = cluster; cluster == "" {
			o.Workers, budget.Machine = min(o.Workers, cores()), cpuModel()+", "+cpu.Active().String()
		}
		budget.Workers = max(1, o.Workers)
	}
	info := in.stored.Info
	key := fingerprint.Sum(in.print.Digest, info.Name, info.Len, info.Maximized, m.print.Digest, m.stored.Revision,
		o.Evaluations, int64(o.Time), target, o.Seed, budget.Workers, budget.Machine)
	return &task{instance: in, method: m, options: o, store: folder, record: &store.Record{
		Key: key, Algorithm: m.stored, Problem: in.stored, Seed: o.Seed, Budget: budget,
		Stop: Missing, Value: store.Float(math.NaN()),
	}}, nil
}

func (t *task) doubt() error {
	if err := t.instance.print.Doubt; err != nil {
		return fmt.Errorf("runs on %s are not reused: %w", t.record.Problem.Name, err)
	}
	if err := t.method.print.Doubt; err != nil {
		return fmt.Errorf("runs of %s are not reused: %w", t.record.Algorithm.Name, err)
	}
	return nil
}

func (t *task) own() bool { return t.instance.print.Own || t.method.print.Own }

// remade holds the files that Rerun has replaced: once in a process is enough.
var remade sync.Map

func (t *task) mustRemake() bool {
	if !t.rerun {
		return t.doubt() != nil
	}
	_, done := remade.Load(t.store.Path(t.record))
	return !done || t.doubt() != nil
}

// resultOf presents a record with what is at hand now: labels and best-known values.
func (t *task) resultOf(record *store.Record, loaded bool) *Result {
	record = new(*record)
	record.Problem, record.Algorithm.Label = t.record.Problem, t.record.Algorithm.Label
	record.Budget.Rule = t.record.Budget.Rule
	r := newResult(record, "")
	if record.Stop != Missing {
		r.File = t.store.Path(record)
	}
	r.Loaded, r.problem, r.algorithm, r.doubt = loaded, t.instance.problem, t.method.algorithm, t.doubt()
	return r
}

// find returns the finished run, if the store has one that will do.
func (t *task) find() (*store.Record, error) {
	if t.mustRemake() {
		return nil, nil
	}
	r, err := t.store.Find(t.record, "")
	if err != nil {
		return nil, fmt.Errorf("lab: %w", err)
	}
	// A run with an evaluation budget repeats, so it can be made again for its snapshots.
	if r != nil && !t.options.NoSnapshots && t.options.Time == 0 &&
		(r.Snapshots == nil || *r.Snapshots > 0 && !store.HasSnapshots(t.store.Path(r))) {
		return nil, nil
	}
	return r, nil
}

// accept makes a stored run the result, if its order still has its value.
func (t *task) accept(r *store.Record) bool {
	if r == nil {
		return false
	}
	if value, err := evaluate(t.instance.resolved, r.Order); err != nil || value != float64(r.Value) {
		t.store.SetAside(t.store.Path(r), fmt.Errorf("its order has the value %s, not %s", number(value), number(float64(r.Value))))
		return false
	}
	t.result = t.resultOf(r, true)
	return true
}

func evaluate(p problems.Problem, order []int) (value float64, err error) {
	defer func() {
		if failure := recover(); failure != nil {
			value, err = math.NaN(), fmt.Errorf("the objective panicked: %v", failure)
		}
	}()
	if err := problems.CheckOrder(order, p.Len()); err != nil {
		return math.NaN(), err
	}
	return p.Evaluate(slices.Clone(order)), nil
}

// leave gives a task that was not run the last attempt at it, or else marks it missing.
func (t *task) leave() {
	t.result = t.resultOf(t.record, false)
	for _, stop := range []search.Stop{search.Failed, search.Interrupted} {
		if r, _ := t.store.Find(t.record, stop); r != nil && t.doubt() == nil && r.Environment.Ended.After(t.result.record.Environment.Ended) {
			t.result = t.resultOf(r, true)
		}
	}
}

// compute makes the run and stores it. The run's own failure is part of its
// result; the error is a failure to store it.
func (t *task) compute(ctx context.Context, observe func(search.Progress)) error {
	o := t.options
	if user := o.Observer; user == nil {
		o.Observer = observe
	} else {
		o.Observer = func(p search.Progress) { observe(p); user(p) }
	}
	replace := t.mustRemake() || !o.NoSnapshots && o.Time == 0
	found, failure := search.Solve(ctx, t.instance.problem, t.method.algorithm, o)
	found = cmp.Or(found, &search.Result{Stop: search.Failed, Value: math.NaN()})

	record := new(*t.record)
	record.Environment = environment()
	if failure != nil {
		record.Error = failure.Error()
	}
	if !o.NoSnapshots {
		record.Snapshots = new(len(found.Snapshots))
	}
	err := record.SetOutcome(*found)
	kept := record
	if err == nil {
		kept, err = t.store.Put(record, found.Snapshots, replace)
	}
	if t.result = t.resultOf(cmp.Or(kept, record), false); kept == record || err != nil {
		t.result.Snapshots, t.result.Err = found.Snapshots, failure
	}
	if err != nil {
		t.result.File = ""
		return fmt.Errorf("lab: %s could not be stored: %w", t.result.title(), err)
	}
	if t.rerun && record.Complete() {
		remade.Store(t.store.Path(t.record), true)
	}
	return nil
}

// cost estimates the run's seconds. Only its ratio to that of other runs matters.
func (t *task) cost() float64 {
	seconds := 2e-9 * float64(t.options.Evaluations) * float64(cells(t.record.Problem.Info))
	if limit := t.options.Time.Seconds(); limit > 0 && (seconds == 0 || limit < seconds) {
		return limit
	}
	return seconds
}
