package lab

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/permlab/permlab/kernel/lab/internal/fingerprint"
	"github.com/permlab/permlab/kernel/lab/internal/store"
)

// A batch is a set of tasks that share a store.
type batch []*task

// use marks the time during which the batch may call the user's objectives.
func (b batch) use() (done func()) {
	var prints []fingerprint.Print
	seen := map[any]bool{}
	for _, t := range b {
		if !seen[t.instance] {
			seen[t.instance], prints = true, append(prints, t.instance.print)
		}
		if !seen[t.method] {
			seen[t.method], prints = true, append(prints, t.method.print)
		}
	}
	return fingerprint.Use(prints...)
}

// load gives the stored tasks their results, and returns the others, longest first.
func (b batch) load() (pending batch, err error) {
	records := make([]*store.Record, len(b))
	err = store.Each(len(b), func(i int) (err error) {
		if records[i], err = b[i].find(); !b[i].instance.print.Own {
			_, _ = b[i].accept(records[i]) // a built-in problem is never in doubt
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	for i, t := range b {
		// The user's objective is called from one goroutine.
		if in := t.instance; in.print.Own && in.print.Doubt == nil {
			_, in.print.Doubt = t.accept(records[i])
		}
	}
	for _, t := range b {
		if t.result == nil || t.doubt() != nil {
			t.result, pending = nil, append(pending, t)
		}
	}
	costs := make(map[*task]float64, len(pending))
	for _, t := range pending {
		costs[t] = t.cost()
	}
	slices.SortStableFunc(pending, func(x, y *task) int { return cmp.Compare(costs[y], costs[x]) })
	return pending, nil
}

// results returns a result for each task, whether it was run or not.
func (b batch) results() []*Result {
	results := make([]*Result, len(b))
	for i, t := range b {
		if t.result == nil {
			t.leave()
		}
		results[i] = t.result
	}
	return results
}

// lanes returns how many runs to make at once.
func (b batch) lanes(workers int) int {
	width, timed := 1, false
	for _, t := range b {
		width, timed = max(width, t.options.Workers), timed || t.options.Time > 0
	}
	if fit := max(1, cores()/width); workers == 0 || timed && workers > fit {
		workers = fit
	}
	return min(workers, len(b))
}

// compute makes the runs, in order, until ctx ends or one cannot be stored. With
// workers at zero it uses every core, but only one for the user's own code.
func (b batch) compute(ctx context.Context, workers, stored int) error {
	if len(b) == 0 || ctx.Err() != nil {
		return nil
	}
	if _, err := b[0].store.Scratch(store.Claims); err != nil {
		return fmt.Errorf("lab: the store cannot be written to: %w", err)
	}
	b.setApart()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	lanes := b.lanes(workers)
	own, shared := queue{alone: true}, queue{alone: lanes == 1}
	for _, t := range b {
		if t.own() && workers == 0 {
			own.put(t)
		} else {
			shared.put(t)
		}
	}
	meter := newMeter(b, stored)
	if lanes > 1 && len(own.tasks) > 1 {
		meter.hint = "Runs with your own code take turns; set Workers if it is safe to call from several goroutines."
	}
	defer meter.show()()

	var wg sync.WaitGroup
	errs := make([]error, lanes)
	for lane := range lanes {
		wg.Go(func() {
			if lane == 0 {
				errs[lane] = own.work(ctx, meter)
			}
			if errs[lane] == nil {
				errs[lane] = shared.work(ctx, meter)
			}
			if errs[lane] != nil {
				cancel()
			}
		})
	}
	wg.Wait()
	return cmp.Or(errs...)
}

type queue struct {
	alone bool // its tasks are made one at a time
	mu    sync.Mutex
	tasks []*task
}

func (q *queue) put(t *task) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.tasks = append(q.tasks, t)
}

func (q *queue) take() (t *task) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if len(q.tasks) > 0 {
		t, q.tasks = q.tasks[0], q.tasks[1:]
	}
	return t
}

// work empties the queue. A run that another process is making goes to the back.
func (q *queue) work(ctx context.Context, meter *meter) error {
	passed := map[*task]bool{}
	for t := q.take(); t != nil && ctx.Err() == nil; t = q.take() {
		release, ok := t.store.Claim(t.record.Key)
		if !ok {
			if passed[t] {
				sleep(ctx, 100*time.Millisecond)
			}
			passed[t] = true
			q.put(t)
			continue
		}
		err := q.make(ctx, t, meter)
		release()
		if err != nil {
			return err
		}
		meter.finish(t)
	}
	return nil
}

// make computes a task's run, unless another process has just done so.
func (q *queue) make(ctx context.Context, t *task, meter *meter) error {
	r, err := t.find()
	if err != nil {
		return err
	}
	accepted, doubt := t.accept(r)
	if accepted {
		return nil
	}
	if doubt != nil {
		t.distrust(t.problemInDoubt(doubt))
	}
	return t.compute(ctx, meter.observer(t), q.alone)
}

func sleep(ctx context.Context, d time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
}
