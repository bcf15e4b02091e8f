package lab

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/tap"
	"github.com/permlab/permlab/kernel/lab/internal/store"
	"github.com/permlab/permlab/problems"
)

const (
	// slowCall is the mean length of a call from which values are logged. Writing
	// one takes a few microseconds.
	slowCall = 200 * time.Microsecond
	// A journal looks away from an objective after quickCalls calls or more that
	// took under quickCall on average, since even timing them would show.
	quickCall  = 20 * time.Microsecond
	quickCalls = 32
)

// A journal stands between a run and the user's objective. It logs the values of a
// slow one, and answers from the log of earlier attempts. A seeded run asks for
// the same orders again, so it comes to where it stopped with no state of its own saved.
type journal struct {
	run tap.Run[search.Result]
	// away is true while calls go straight to the objective. The keeper clears it
	// now and then, in case they have become slow.
	away atomic.Bool
	// trusted reports whether a value that arrives now may be kept.
	trusted func() bool
	failed  func(error)
	// mayBeInfeasible is true if the values alone do not say which order is best.
	mayBeInfeasible bool

	mu      sync.Mutex
	log     *store.Log // nil for a run that will never be resumed
	closed  bool       // to new entries
	calls   int64      // since it last looked away
	total   time.Duration
	sign    float64
	seen    int64             // all the calls that it has watched
	best    problems.Solution // of those, which a search may report only much later
	bestFor search.Point
}

func (j *journal) evaluate(order []int) float64 {
	if j.away.Load() {
		return j.run.Evaluate(order)
	}
	hash := store.HashOrder(order)
	if value, ok := j.replay(order, hash); ok {
		return value
	}
	asked, start := slices.Clone(order), time.Now() // the objective may change its argument
	value := j.run.Evaluate(order)
	j.note(asked, store.Entry{Order: hash, Value: value, Took: time.Since(start)})
	return value
}

// batch asks the problem only for the orders that the log lacks.
func (j *journal) batch(ctx context.Context, orders [][]int, found func(int, float64)) error {
	if j.away.Load() {
		return j.run.Batch(ctx, orders, found)
	}
	var (
		asked  [][]int
		places []int
		hashes []store.OrderHash
	)
	for i, order := range orders {
		hash := store.HashOrder(order)
		if value, ok := j.replay(order, hash); ok {
			found(i, value)
		} else {
			asked, places, hashes = append(asked, order), append(places, i), append(hashes, hash)
		}
	}
	if asked == nil {
		return nil
	}
	last := time.Now()
	return j.run.Batch(ctx, asked, func(i int, value float64) {
		now := time.Now()
		j.note(asked[i], store.Entry{Order: hashes[i], Value: value, Took: now.Sub(last)})
		last = now
		found(places[i], value)
	})
}

// note takes in a call that has just returned.
func (j *journal) note(order []int, e store.Entry) {
	if e.At = j.run.Elapsed(); !j.trusted() {
		return
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	j.watch(order, e)
	if slow := j.total >= time.Duration(j.calls)*slowCall && j.calls > 0; slow && j.log != nil && !j.closed {
		if err := j.log.Append(e); err != nil {
			j.closed = true
			j.failed(err)
		}
	}
}

func (j *journal) replay(order []int, hash store.OrderHash) (value float64, ok bool) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.log == nil {
		return 0, false
	}
	e, ok := j.log.Take(hash)
	if !ok {
		return 0, false
	}
	// The run pays for the value as it did then, so that its times stay true and a timed
	// run gets no more than its budget. Calls that overlapped are paid for once.
	if owed := min(e.Took, e.At-j.run.Elapsed()); owed > 0 {
		j.run.Skip(owed)
	}
	j.watch(order, e)
	return e.Value, true
}

func (j *journal) watch(order []int, e store.Entry) {
	j.seen, j.calls, j.total = j.seen+1, j.calls+1, j.total+e.Took
	if j.calls >= quickCalls && j.total < time.Duration(j.calls)*quickCall {
		j.calls, j.total = 0, 0
		j.away.Store(true)
	}
	if !math.IsNaN(e.Value) && (j.best.Order == nil || j.sign*e.Value < j.sign*j.best.Value) {
		j.best = problems.Solution{Order: slices.Clone(order), Value: e.Value}
		j.bestFor = search.Point{Evaluations: j.seen, Seconds: e.At.Seconds(), Value: e.Value}
	}
}

// complete adds to a run so far what its algorithm has not reported yet, and makes
// the log safe.
func (j *journal) complete(r *search.Result) {
	j.mu.Lock()
	if j.best.Order != nil && !j.mayBeInfeasible && (r.Best == nil || j.sign*j.best.Value < j.sign*r.Value) {
		found := j.bestFor
		if n := len(r.Trace); n > 0 {
			found.Evaluations = max(found.Evaluations, r.Trace[n-1].Evaluations+1)
		}
		r.Best, r.Value, r.Trace = j.best.Order, j.best.Value, append(r.Trace, found)
		r.Evaluations = max(r.Evaluations, found.Evaluations)
	}
	r.Evaluations = max(r.Evaluations, j.seen)
	sync := func() {}
	if j.log != nil {
		sync = j.log.Syncer()
	}
	j.mu.Unlock()
	sync()
}

func (j *journal) sawOnlyNaN() bool {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.seen > 0 && j.best.Order == nil
}

func (j *journal) close() {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.closed = true; j.log != nil {
		j.log.Close()
	}
}
