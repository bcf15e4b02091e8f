package lab

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/cpu"
	"github.com/permlab/permlab/kernel/lab/internal/fingerprint"
	"github.com/permlab/permlab/kernel/lab/internal/store"
	"github.com/permlab/permlab/problems"
)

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
	// lateDoubt is one that came up after the batch had begun.
	lateDoubt error
	apart     bool // its key is its own, because of a doubt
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
	if o.Target != nil {
		budget.Target = new(store.Float(*o.Target))
	}
	if o.Time > 0 {
		if budget.Machine = cluster; cluster == "" {
			o.Workers, budget.Machine = min(o.Workers, cores()), cpuModel()+", "+cpu.Active().String()
		}
		budget.Workers = max(1, o.Workers)
	}
	t := &task{instance: in, method: m, options: o, store: folder, record: &store.Record{
		Algorithm: m.stored, Problem: in.stored, Seed: o.Seed, Budget: budget,
		Stop: Missing, Value: store.Float(math.NaN()),
	}}
	t.record.Key, t.record.Version = t.key(), t.version()
	return t, nil
}

func (t *task) title() string { return newResult(t.record, "").title() }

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
	record.Algorithm.Identity, record.Budget.Rule = t.record.Algorithm.Identity, t.record.Budget.Rule
	r := newResult(record, "")
	if record.Stop != Missing {
		r.File = t.store.Path(record)
	}
	r.Loaded, r.problem, r.algorithm = loaded, t.instance.problem, t.method.algorithm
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
	if r != nil && t.remakesForSnapshots() && t.store.LacksSnapshots(r) {
		return nil, nil
	}
	return r, nil
}

// remakesForSnapshots reports whether a stored run without snapshots is made again to
// get them. A run with an evaluation budget repeats, but one with a version may be
// noisy or take days.
func (t *task) remakesForSnapshots() bool {
	return !t.options.NoSnapshots && t.options.Time == 0 && t.record.Version == nil
}

// accept makes a stored run the result, if its order still has its value. If not, a
// built-in problem shows the file to be damaged, but the user's objective is in doubt
// itself. Under a version the objective is not called.
func (t *task) accept(r *store.Record) (accepted bool, doubt error) {
	if r == nil {
		return false, nil
	}
	if t.instance.print.Version == "" {
		if got, err := evaluate(t.instance.resolved, r.Order); err != nil || got != (score{float64(r.Value), float64(r.Violation)}) {
			now, then := got.String(), score{float64(r.Value), float64(r.Violation)}.String()
			if t.instance.print.Own {
				return false, fmt.Errorf("%w (a stored order had %s, and now has %s)", fingerprint.ErrNoisy, then, now)
			}
			t.store.SetAside(t.store.Path(r), fmt.Errorf("its order has the value %s, not %s", now, then))
			return false, nil
		}
	}
	t.compareVersion(r)
	t.result = t.resultOf(r, true)
	return true, nil
}

// A score is what a problem makes of an order.
type score struct{ value, violation float64 }

func (s score) String() string {
	if s.violation != 0 {
		return number(s.value) + " with the violation " + number(s.violation)
	}
	return number(s.value)
}

func evaluate(p problems.Problem, order []int) (s score, err error) {
	s.value = math.NaN()
	defer func() {
		if failure := recover(); failure != nil {
			err = fmt.Errorf("the objective panicked: %v", failure)
		}
	}()
	if err := problems.CheckOrder(order, p.Len()); err != nil {
		return s, err
	}
	if violation := problems.ConstraintsOf(p).Violation; violation != nil {
		s.violation = violation(slices.Clone(order))
	}
	if penalizer, ok := problems.As[problems.Penalizer](p); ok {
		amount, _ := penalizer.Violation(slices.Clone(order))
		s.violation += amount
	}
	s.value = p.Evaluate(slices.Clone(order))
	return s, nil
}

// leave gives a task that was not run the last attempt at it, or else marks it missing.
func (t *task) leave() {
	t.result = t.resultOf(t.record, false)
	for _, stop := range []search.Stop{search.Failed, search.Interrupted} {
		if r, _ := t.store.Find(t.record, stop); r != nil && r.Environment.Ended.After(t.result.record.Environment.Ended) {
			t.compareVersion(r)
			t.result = t.resultOf(r, true)
		}
	}
}

// compute makes the run and stores it. The run's own failure is part of its
// result; the error is a failure to store it. Alone means that no other run is being made.
func (t *task) compute(ctx context.Context, observe func(search.Progress), alone bool) error {
	o := t.options
	if user := o.Observer; user == nil {
		o.Observer = observe
	} else {
		o.Observer = func(p search.Progress) { observe(p); user(p) }
	}
	replace := t.mustRemake() || t.remakesForSnapshots()
	t.recheck(alone)
	found, suspended, failure := t.solve(ctx, o)
	t.recheck(false)
	found = cmp.Or(found, &search.Result{Stop: search.Failed, Value: math.NaN()})
	// A run that the clock did not end, or that lost under a hundredth of its time, stands.
	if lostBudget := found.Stop == search.TimeLimit && suspended > o.Time/100; lostBudget {
		found.Stop = search.Interrupted
		notice("%s was suspended for %.0f s of its %v, so it does not count as finished.", t.title(), suspended.Seconds(), o.Time)
	}

	record, err := t.recordOf(*found)
	record.Suspended = store.Float(suspended.Round(time.Millisecond).Seconds())
	if failure != nil {
		record.Error = failure.Error()
	}
	if !o.NoSnapshots {
		record.Snapshots = new(len(found.Snapshots))
	}
	kept := record
	if err == nil {
		kept, err = t.store.Put(record, found.Snapshots, replace)
	}
	if t.result = t.resultOf(cmp.Or(kept, record), false); kept == record || err != nil {
		t.result.Snapshots, t.result.Err = found.Snapshots, failure
	}
	if err != nil {
		t.result.File = ""
		return fmt.Errorf("lab: %s could not be stored: %w", t.title(), err)
	}
	if record.SnapshotError != "" {
		notice("%s is stored without its snapshots: %s.", t.title(), record.SnapshotError)
	}
	if record.Complete() {
		t.store.RemoveLog(record.Key)
	}
	if t.rerun && record.Complete() {
		remade.Store(t.store.Path(t.record), true)
	}
	return nil
}

// recordOf returns the record of an outcome of the task.
func (t *task) recordOf(found search.Result) (*store.Record, error) {
	record := new(*t.record)
	record.Environment = environment()
	if t.lateDoubt != nil {
		// In the store it must not pass for a seed of the runs that are beyond doubt.
		record.Algorithm.Identity = fingerprint.Sum(record.Algorithm.Identity, process)
	}
	return record, record.SetOutcome(found)
}

// keep stores the best so far of a run that is being made, as if it were interrupted.
func (t *task) keep(soFar search.Result) {
	if record, err := t.recordOf(soFar); err == nil {
		_, _ = t.store.Put(record, nil, false) // if the store is out of order, the end of the run says so
	}
}

// resumesFrom returns the evaluations that the next attempt at the run has in its log.
func (t *task) resumesFrom() int64 {
	if attempt, _ := t.store.Find(t.record, search.Interrupted); attempt != nil && t.store.HasLog(attempt.Key) {
		return attempt.Evaluations
	}
	return 0
}

// cost estimates the run's seconds. Only its ratio to that of other runs matters.
func (t *task) cost() float64 {
	seconds := 2e-9 * float64(t.options.Evaluations) * float64(t.instance.cells)
	if limit := t.options.Time.Seconds(); limit > 0 && (seconds == 0 || limit < seconds) {
		return limit
	}
	return seconds
}
