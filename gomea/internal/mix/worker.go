package mix

import (
	"github.com/permlab/permlab/gomea/internal/eval"
	"github.com/permlab/permlab/internal/lanes"
	"github.com/permlab/permlab/problems"
)

// A worker evaluates trials for one goroutine.
type worker struct {
	e        *Engine
	number   int
	evaluate lanes.Evaluator // or nil
	cursor   problems.Cursor // or nil
	asked    bool            // for the cursor
	scratch  []int           // the copy that a plain problem sees

	active  []*task
	steps   [lanes.Width]int32
	values  [lanes.Width]float64
	tallies [256]tally
}

func newWorker(e *Engine, number int) *worker {
	return &worker{e: e, number: number, evaluate: eval.Kernel(e.s), scratch: make([]int, e.n)}
}

func (w *worker) vector() bool { return w.evaluate != nil }

// runLanes shares the lanes among the unfinished tasks. A task with several lanes
// builds its next trials on the guess that all will be rejected. Its results count
// up to the first that is accepted, and the rest are built again.
func (w *worker) runLanes(waiting []*task, v Variation) {
	b, width, active := v.laneBuilder(w.number), lanes.Step(), w.active[:0]
	for !w.e.s.Done() {
		for ; len(active) < width && len(waiting) > 0; waiting = waiting[1:] {
			v.plan(waiting[0])
			active = append(active, waiting[0])
		}
		if len(active) == 0 {
			break
		}
		lane, end, share, spare := 0, 0, width/len(active), width%len(active)
		for i, t := range active {
			end += share + bit(i < spare)
			t.lane = lane
			lane = b.build(t, lane, lane+int(min(int64(end-lane), t.limit-t.count)), &w.steps)
			t.end = lane
		}
		if lane > 0 {
			w.evaluate(b.batch(lane), &w.values)
		}
		kept := 0
		for i, t := range active {
			if w.read(t, b); !t.finished() {
				if kept != i {
					active[kept] = t
				}
				kept++
			}
		}
		active = active[:kept]
	}
	w.active = active
}

func (w *worker) read(t *task, b laneBuilder) {
	for lane := t.lane; lane < t.end; lane++ {
		st := &t.steps[w.steps[lane]]
		tally := &w.tallies[st.class]
		tally.trials++
		t.count++
		if cost := w.e.sign * w.values[lane]; cost <= t.bar {
			b.accept(t, lane, st)
			t.accept(cost, tally)
			t.next = int(w.steps[lane]) + 1
			return
		}
	}
}

func (w *worker) runScalar(t *task, v Variation) {
	if !w.asked {
		w.cursor, w.asked = eval.Cursor(w.e.s), true
	}
	s, sign, b := w.e.s, w.e.sign, v.scalarBuilder(w.number)
	v.plan(t)
	order := b.load(t)
	if w.cursor != nil {
		w.cursor.Reset(order)
	}
	for ; !t.finished() && !s.Done(); t.next++ {
		st := &t.steps[t.next]
		if !b.try(t, st) {
			continue
		}
		tally := &w.tallies[st.class]
		tally.trials++
		t.count++
		cost := t.cost
		if w.cursor == nil {
			copy(w.scratch, order)
			cost = sign * s.Evaluate(w.scratch)
		} else if first, last := b.changed(); first <= last {
			if cost = sign * w.cursor.Try(order, first, last, sign*t.bar); cost <= t.bar {
				w.cursor.Accept(order, first, last)
			}
		}
		t.judge(b, st, cost, tally)
	}
}

// judge keeps or undoes the trial that was counted last.
func (t *task) judge(b scalarBuilder, st *step, cost float64, tally *tally) {
	if cost <= t.bar {
		b.keep(t, st)
		t.accept(cost, tally)
	} else {
		b.undo()
	}
}
