package lab

import (
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/lab/internal/progress"
)

// A meter follows the runs of a batch and puts their progress into words.
type meter struct {
	mu                  sync.Mutex
	hint                string
	start               time.Time
	single              *task // the only run, if there is but one
	runs, ended, failed int
	cost, spent         float64
	running             map[*task]search.Progress
}

func newMeter(pending batch, stored int) *meter {
	m := &meter{start: time.Now(), runs: stored + len(pending), ended: stored, running: map[*task]search.Progress{}}
	for _, t := range pending {
		m.cost += t.cost()
	}
	if m.runs == 1 {
		m.single = pending[0]
	}
	return m
}

func (m *meter) show() (stop func()) { return progress.Show(m.state) }

func (m *meter) observer(t *task) func(search.Progress) {
	observe := func(p search.Progress) {
		m.mu.Lock()
		defer m.mu.Unlock()
		m.running[t] = p
	}
	observe(search.Progress{Value: math.NaN()})
	return observe
}

func (m *meter) finish(t *task) {
	m.mu.Lock()
	defer m.mu.Unlock()
	delete(m.running, t)
	m.ended, m.spent = m.ended+1, m.spent+t.cost()
	if t.result.Stop == search.Failed {
		if m.failed++; m.failed == 1 {
			m.hint = fmt.Sprintf("%s failed: %v", t.title(), t.result.Err)
		}
	}
}

func (m *meter) state() progress.State {
	m.mu.Lock()
	defer m.mu.Unlock()
	spent := m.spent
	for t, p := range m.running {
		spent += p.Spent * t.cost()
	}
	s := progress.State{Done: spent / m.cost, Hint: m.hint}
	if p, ok := m.running[m.single]; ok {
		s.Text = fmt.Sprintf("%s evaluations", count(p.Evaluations))
		if !math.IsNaN(p.Value) {
			s.Text += ", best " + short(p.Value)
			if refs := m.single.record.Problem.References; len(refs) > 0 && refs[0].Value != 0 {
				s.Text += fmt.Sprintf(" (%+.2f%% vs %s)", 100*(p.Value-refs[0].Value)/math.Abs(refs[0].Value), refs[0].Name)
			}
		}
	} else {
		s.Text = fmt.Sprintf("%s of %s runs", count(m.ended), count(m.runs))
		if m.failed > 0 {
			s.Text += fmt.Sprintf(" (%s failed)", count(m.failed))
		}
		if len(m.running) == 0 && m.ended < m.runs {
			s.Hint = "Waiting for another process that is making the same runs."
		}
	}
	s.Text += timeLeft(time.Since(m.start), s.Done)
	return s
}

func timeLeft(elapsed time.Duration, done float64) string {
	left := elapsed.Seconds() * (1 - done) / done
	if !(done > 0 && left < 1e9) {
		return ""
	}
	return fmt.Sprintf(", %v left", time.Duration(math.Ceil(max(0, left)))*time.Second)
}
