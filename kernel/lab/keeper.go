package lab

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/tap"
	"github.com/permlab/permlab/problems"
)

const (
	pulse = 100 * time.Millisecond
	// A gap of longPause between pulses means that the process was stopped.
	longPause = time.Second
	// The best so far is stored every keepEvery if it has changed, and else every refreshEvery.
	keepEvery    = 2 * time.Second
	refreshEvery = time.Minute
)

// A keeper follows a run while it is made, so that a kill or a hung objective
// loses little of it, and notices if the process is suspended.
type keeper struct {
	task    *task
	journal *journal // nil for a built-in problem
	stop    chan struct{}
	wg      sync.WaitGroup

	mu        sync.Mutex
	lastPulse time.Time
	suspended time.Duration
}

// solve makes the task's run, and also returns for how long it was suspended.
func (t *task) solve(ctx context.Context, o search.Options) (found *search.Result, suspended time.Duration, err error) {
	k := &keeper{task: t, stop: make(chan struct{})}
	if t.instance.print.Own {
		if k.journal, err = k.openJournal(ctx); err != nil {
			return nil, 0, err
		}
		defer k.journal.close()
	}
	k.lastPulse = time.Now()
	k.every(pulse, func() {
		if k.beat(); k.journal != nil {
			k.journal.away.Store(false)
		}
	})
	found, err = search.Solve(tap.With(ctx, k.start), t.instance.problem, t.method.algorithm, o)
	suspended = k.beat()
	if k.journal != nil && k.journal.sawOnlyNaN() {
		t.store.RemoveLog(t.record.Key) // the objective was out of order, and the next attempt must ask it again
	}
	close(k.stop)
	k.wg.Wait()
	return found, suspended, err
}

func (k *keeper) openJournal(ctx context.Context) (j *journal, err error) {
	t := k.task
	j = &journal{sign: 1, failed: func(err error) {
		notice("The values of %s are no longer logged, so it could resume only from here: %v.", t.title(), err)
	}}
	_, penalizes := problems.As[problems.Penalizer](t.instance.resolved)
	j.mayBeInfeasible = penalizes || problems.ConstraintsOf(t.instance.resolved).Violation != nil
	if t.record.Problem.Maximized {
		j.sign = -1
	}
	// An interrupt may reach a simulator too, and what the objective makes of that is no
	// value of the order. After a suspension, a timed run's clock is wrong.
	j.trusted = func() bool { return ctx.Err() == nil && (t.options.Time == 0 || k.beat() == 0) }
	if t.doubt() != nil {
		return j, nil
	}
	if t.rerun {
		t.store.RemoveLog(t.record.Key)
	}
	if j.log, err = t.store.OpenLog(t.record.Key); err != nil {
		return nil, fmt.Errorf("its logged values cannot be read: %w", err)
	}
	if j.log.Len() > 0 {
		notice("%s goes on from %s.", t.title(), plural(j.log.Len(), "logged value"))
		if attempt, _ := t.store.Find(t.record, search.Interrupted); attempt != nil {
			t.compareVersion(attempt)
		}
	}
	return j, nil
}

func (k *keeper) start(run tap.Run[search.Result]) *tap.Calls {
	var kept search.Result
	k.every(keepEvery, func() {
		r := run.SoFar()
		if k.journal != nil {
			k.journal.complete(&r)
		}
		improved := kept.Best == nil || r.Value != kept.Value || r.Violation != kept.Violation
		outdated := r.Evaluations > kept.Evaluations && r.Seconds-kept.Seconds >= refreshEvery.Seconds()
		if r.Best != nil && (improved || outdated) {
			kept = r
			k.task.keep(r)
		}
	})
	if k.journal == nil {
		return nil
	}
	calls := &tap.Calls{Evaluate: k.journal.evaluate, Away: &k.journal.away}
	if k.journal.run = run; run.Batch != nil {
		calls.Batch = k.journal.batch
	}
	return calls
}

func (k *keeper) every(interval time.Duration, do func()) {
	k.wg.Go(func() {
		ticker := time.NewTicker(interval)
		defer ticker.Stop()
		for {
			select {
			case <-k.stop:
				return
			case <-ticker.C:
				do()
			}
		}
	})
}

// beat notes that the process is running, and returns for how long it has not been.
func (k *keeper) beat() time.Duration {
	k.mu.Lock()
	defer k.mu.Unlock()
	now := time.Now()
	if gap := now.Sub(k.lastPulse); gap >= longPause {
		k.suspended += gap
	}
	k.lastPulse = now
	return k.suspended
}
