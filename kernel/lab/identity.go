package lab

import (
	"crypto/rand"
	"errors"
	"fmt"
	"reflect"
	"sync"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/lab/internal/fingerprint"
	"github.com/permlab/permlab/kernel/lab/internal/store"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/catalog"
)

// This file decides which runs are the same run. docs/reuse.md has the rules.

// An instance is a problem with its identity.
type instance struct {
	problem, resolved problems.Problem
	print             fingerprint.Print
	stored            store.Problem
	cells             int           // a measure of its size
	names             func() string // a digest of its labels and the like
}

// noted holds what the user has been told by noteOnce.
var noted sync.Map

func noteOnce(note string) {
	if _, said := noted.LoadOrStore(note, true); !said {
		notice("%s", note)
	}
}

func newInstance(p problems.Problem, version string) (in *instance, err error) {
	defer recovered(&err, "the problem")
	in = &instance{problem: p}
	if in.resolved, err = problems.Resolve(p); err != nil {
		return nil, err
	}
	sayHowRead(problems.ConstraintsOf(p).Free)
	if reference, ok := problems.As[problems.Noter](p); ok {
		for _, note := range reference.Notes() {
			noteOnce(note)
		}
	}
	info := problems.Describe(p)
	in.print = fingerprint.Problem(in.resolved, info, version)
	in.stored = store.Problem{Info: info, Identity: in.print.Digest}
	in.cells = cells(in.resolved)
	in.names = sync.OnceValue(func() string { return fingerprint.Names(in.resolved, info) })
	if source, ok := p.(fmt.Stringer); ok && !in.print.Own && reflect.TypeOf(p) != reflect.TypeOf(in.resolved) {
		in.stored.Source, in.stored.Options = source.String(), catalog.SettingsOf(p).For(info)
	}
	return in, nil
}

// A method is an algorithm with its identity.
type method struct {
	algorithm search.Algorithm
	print     fingerprint.Print
	stored    store.Algorithm
}

func newMethod(a search.Algorithm, version string) (m *method, err error) {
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
	if m.print = fingerprint.Algorithm(a, version); m.print.Opaque {
		// Only their names tell apart two algorithms that differ in a closure, say.
		m.print.Digest = fingerprint.Sum(m.print.Digest, search.Name(a), m.stored.Label)
	}
	m.stored.Name, m.stored.Type = search.Name(a), reflect.Indirect(reflect.ValueOf(a)).Type().String()
	m.stored.Settings, m.stored.Identity = fingerprint.Settings(a), m.print.Digest
	return m, nil
}

func recovered(err *error, what string) {
	if failure := recover(); failure != nil {
		*err = fmt.Errorf("lab: %s panicked before the run began: %v", what, failure)
	}
}

// key returns the key of the task's run, once its record has its budget.
func (t *task) key() string {
	info, o, budget, own := t.record.Problem.Info, t.options, t.record.Budget, t.method.print
	target := "none"
	if o.Target != nil {
		target = number(*o.Target)
	}
	fields := []any{t.instance.print.Digest, info.Name, info.Len, info.Maximized, own.Digest, t.method.stored.Revision,
		o.Evaluations, int64(o.Time), target, o.Seed, budget.Workers, budget.Machine}
	// Unlike ours, the user's algorithm may go by things that are no part of a problem's identity.
	if own.Own {
		fields = append(fields, t.instance.names())
	}
	if own.Reads.Description {
		fields = append(fields, info.References)
	}
	if own.Reads.Workers {
		fields = append(fields, max(1, o.Workers))
	}
	return fingerprint.Sum(fields...)
}

func (t *task) own() bool { return t.instance.print.Own || t.method.print.Own }

func (t *task) algorithmDoubt() error {
	if t.method.print.Doubt == nil && t.method.print.Reads.Clock && t.options.Time == 0 {
		return errors.New("it reads the clock, through Elapsed")
	}
	return t.method.print.Doubt
}

// doubt says why the task's run can neither be loaded nor be reused, or is nil.
func (t *task) doubt() error {
	if err := t.instance.print.Doubt; err != nil {
		return t.problemInDoubt(err)
	}
	if err := t.algorithmDoubt(); err != nil {
		return t.algorithmInDoubt(err)
	}
	return t.lateDoubt
}

func (t *task) problemInDoubt(cause error) error {
	return fmt.Errorf("runs on %s are not reused: %w", t.record.Problem.Name, cause)
}

func (t *task) algorithmInDoubt(cause error) error {
	return fmt.Errorf("runs of %s are not reused: %w", t.record.Algorithm.Name, cause)
}

const settleDoubt = `To reuse and resume them, set Version (--version), as in Version: "1", and change it when you change your code or data.`

var (
	process = rand.Text()
	// repeats counts the calls in this process that have made each run that is in doubt.
	repeats   = map[string]int{}
	repeatsMu sync.Mutex
)

// setApart gives each task that is newly in doubt a key of its own, and says why.
//
// Within a process, runs that look alike keep one name, so that the seeds and rivals
// of a problem can still be compared. A run that is made a second time may have seen
// other code or data, so it and its batch count as another problem or algorithm.
func (b batch) setApart() {
	repeatsMu.Lock()
	defer repeatsMu.Unlock()
	var doubted batch
	round := 0
	for _, t := range b {
		if t.doubt() != nil && !t.apart {
			doubted, round = append(doubted, t), max(round, repeats[t.record.Key])
		}
	}
	said := map[string]bool{}
	for _, t := range doubted {
		repeats[t.record.Key] = round + 1
		if t.instance.print.Doubt != nil {
			t.record.Problem.Identity = fingerprint.Sum(t.record.Problem.Identity, process, round)
		}
		if t.algorithmDoubt() != nil {
			t.record.Algorithm.Identity = fingerprint.Sum(t.record.Algorithm.Identity, process, round)
		}
		t.takeOwnKey()
		if !said[t.record.Doubt] {
			said[t.record.Doubt] = true
			notice("%s. %s", t.record.Doubt, settleDoubt)
		}
	}
	if round > 0 {
		notice("This program has made such runs before, and now makes them anew, so what it shows next may differ from what it showed. " +
			"To show the same runs twice, set Version, or ask once and pass on lab.Results(results).")
	}
}

func (t *task) takeOwnKey() {
	t.apart, t.record.Key, t.record.Doubt = true, fingerprint.Sum(rand.Text()), t.doubt().Error()
}

// recheck sets the task apart if what its key stands for no longer holds. The
// algorithm's state can be looked at only if no other run is using it.
func (t *task) recheck(alone bool) {
	if t.doubt() != nil {
		return
	}
	problemErr, algorithmErr := t.instance.print.InputChanged(), t.method.print.InputChanged()
	if algorithmErr == nil && alone {
		algorithmErr = t.method.print.StateChanged()
	}
	if problemErr != nil {
		// What was kept of the run may be from after the change.
		t.store.RemoveLog(t.record.Key)
		t.store.Forget(t.record, search.Interrupted)
		t.distrust(t.problemInDoubt(problemErr))
	} else if algorithmErr != nil {
		t.distrust(t.algorithmInDoubt(algorithmErr))
	}
}

// distrust sets apart one task of a batch that has begun.
func (t *task) distrust(doubt error) {
	t.lateDoubt = doubt
	t.takeOwnKey()
	noteOnce(t.record.Doubt + ". " + settleDoubt)
}

// version returns what a record keeps of the user's word, or nil if the run does not rest on it.
func (t *task) version() *store.Version {
	problem, algorithm := t.instance.print, t.method.print
	if problem.Version == "" && algorithm.Version == "" {
		return nil
	}
	return &store.Version{
		Name:    max(problem.Version, algorithm.Version),
		Problem: store.Seen{Code: problem.Code, Data: problem.Data}, Algorithm: store.Seen{Code: algorithm.Code, Data: algorithm.Data},
	}
}

// compareVersion says so if a stored run's code or data was visibly not today's.
func (t *task) compareVersion(stored *store.Record) {
	then, now := stored.Version, t.record.Version
	if then == nil || now == nil {
		return
	}
	compare := func(name string, then, now store.Seen) {
		var what string
		switch {
		case (then.Code == "") != (now.Code == ""):
			return // a cell sees more than a plain program, so nothing can be told
		case then.Code != now.Code:
			what = "code"
		case then.Data != now.Data && then.Data != "" && now.Data != "":
			what = "data"
		default:
			return
		}
		noteOnce(fmt.Sprintf("The %s of %s has changed, but Version is still %q, so what was stored before the change is used. Change Version to compute anew.",
			what, name, stored.Version.Name))
	}
	compare(t.record.Problem.Name, then.Problem, now.Problem)
	compare(t.record.Algorithm.Name, then.Algorithm, now.Algorithm)
}

// checkNamesakes refuses two tasks of one key that only a version makes equal.
func checkNamesakes(a, b *task) error {
	const advice = "lab: with a Version, two %s called %q cannot be told apart; give each a name of its own%s"
	if a.instance.print.Version != "" && !reflect.DeepEqual(a.instance.problem, b.instance.problem) {
		return fmt.Errorf(advice, "problems", a.record.Problem.Name, "")
	}
	if a.method.print.Opaque && !reflect.DeepEqual(a.method.algorithm, b.method.algorithm) && a.method != b.method {
		return fmt.Errorf(advice, "algorithms", a.record.Algorithm.Name, ", with lab.Named")
	}
	return nil
}
