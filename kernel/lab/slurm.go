package lab

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/lab/internal/progress"
	"github.com/permlab/permlab/kernel/lab/internal/slurm"
)

// Slurm says how an experiment runs on a cluster. The zero value uses the
// cluster's defaults. The store must be in a folder that the nodes share.
//
// Each task of the job array is a copy of the calling program, which runs again
// from its start up to the experiment. An interrupt, or the end of the program,
// leaves the jobs running; asking for the results again follows them.
type Slurm struct {
	Partition, Account string
	// Time is the limit of each task, which makes many runs.
	Time time.Duration
	// Memory is the limit of each task, as in "4G". A task that is given a whole
	// node makes several runs at once, and they share it.
	Memory string
	// Tasks is the most tasks in a job array. Zero means 100, or more if timed
	// runs need more to fit in Time. The cluster's own limit is always kept.
	Tasks int
	// Throttle is the most tasks of an array that run at once. Zero means all.
	Throttle int
	// Attempts is how often a run may be lost, to a time limit or a dead node,
	// before it is reported as missing. Zero means 3. An attempt that takes a
	// resuming run further does not count. The count starts again
	// when the settings for sbatch change, or after [Experiment.Cancel].
	Attempts int
	// Arguments holds further options for sbatch, as in "--qos=long" or "--clusters=name".
	Arguments []string
}

func (s *Slurm) check() error {
	if s.Time < 0 || s.Time > 0 && s.Time < time.Second || s.Tasks < 0 || s.Throttle < 0 || s.Attempts < 0 {
		return errors.New("lab: Slurm's numbers cannot be negative, and its Time needs a unit, as in 2*time.Hour")
	}
	if err := slurm.CheckArguments(s.Arguments); err != nil {
		return fmt.Errorf("lab: %w", err)
	}
	return nil
}

// machine stands for the processor in the keys of timed runs. It is empty for local runs.
func (s *Slurm) machine() string {
	if s == nil {
		return ""
	}
	words := []string{"Slurm", cmp.Or(s.Partition, os.Getenv("SBATCH_PARTITION"))}
	if constraint := os.Getenv("SBATCH_CONSTRAINT"); constraint != "" {
		words = append(words, "--constraint="+constraint)
	}
	for _, argument := range s.Arguments {
		if slurm.Spells(argument, "--constraint") || slurm.Spells(argument, "--nodelist") || slurm.Spells(argument, "--partition") {
			words = append(words, argument)
		}
	}
	words = append(words, slurm.OnCluster(slurm.Cluster(s.Arguments))...)
	return strings.TrimSpace(strings.Join(words, " "))
}

func (s *Slurm) campaign(b batch) (*slurm.Campaign, error) {
	dir, err := filepath.Abs(filepath.Join(b[0].store.Dir, "slurm"))
	c := &slurm.Campaign{Dir: dir, Tasks: s.Tasks, Throttle: s.Throttle, Attempts: cmp.Or(s.Attempts, 3)}
	width, timed, seen := 1, 0.0, map[string]bool{}
	for _, t := range b {
		if seen[t.record.Key] {
			continue
		}
		seen[t.record.Key], width, timed = true, max(width, t.options.Workers), timed+t.options.Time.Seconds()
		c.Runs = append(c.Runs, slurm.Run{
			Key: t.record.Key, Cost: t.cost(),
			Finished: func() bool { r, _ := t.find(); return r != nil },
			Failed:   func() bool { return t.store.Has(t.record, search.Failed) },
			Reset:    func() { t.store.Forget(t.record, search.Failed) },
			Progress: t.resumesFrom,
		})
	}
	c.Timed = timed > 0
	if c.Tasks == 0 {
		if c.Tasks = 100; s.Time > 0 {
			c.Tasks = max(c.Tasks, int(min(2*timed/s.Time.Seconds()+1, 1e6)))
		}
	}
	c.Arguments = []string{"--cpus-per-task=" + strconv.Itoa(width)}
	for _, option := range [][2]string{{"partition", s.Partition}, {"account", s.Account}, {"mem", s.Memory}} {
		if option[1] != "" {
			c.Arguments = append(c.Arguments, "--"+option[0]+"="+option[1])
		}
	}
	if s.Time > 0 {
		c.Arguments = append(c.Arguments, "--time="+number(math.Ceil(s.Time.Minutes())))
	}
	// The cluster is spelt out, so that a plan names it whatever the environment is later.
	c.Arguments = slices.Concat(c.Arguments, s.Arguments, slurm.OnCluster(slurm.Cluster(s.Arguments)))
	return c, err
}

// run has the pending runs made on the cluster, and loads them.
func (s *Slurm) run(ctx context.Context, pending batch, stored, call int) error {
	if len(pending) == 0 || ctx.Err() != nil {
		return nil
	}
	for _, t := range pending {
		if err := t.doubt(); err != nil {
			return fmt.Errorf("lab: a cluster needs runs that can be reused, and %w. %s", err, settleDoubt)
		}
		if s.Time > 0 && t.options.Evaluations == 0 && t.options.Time >= s.Time {
			return fmt.Errorf("lab: a run of %v does not fit in Slurm's Time of %v", t.options.Time, s.Time)
		}
	}
	c, err := s.campaign(pending)
	if err == nil {
		_, err = pending[0].store.Scratch("slurm")
	}
	if err != nil {
		return fmt.Errorf("lab: the store cannot be written to: %w", err)
	}
	c.Call = call
	report, stop := showCampaign(c, stored)
	lost, err := c.Follow(ctx, report)
	stop()
	if ctx.Err() != nil {
		notice("The jobs go on. Ask for the results again to follow them and submit what is left, or cancel the experiment.")
	}
	missing, loading := pending.load()
	for _, t := range missing {
		if log, ok := lost[t.record.Key]; ok {
			t.result = t.resultOf(t.record, false)
			t.result.Err = fmt.Errorf("its task ended early %s; see %s", plural(c.Attempts, "time"), log)
		}
	}
	if err != nil {
		return fmt.Errorf("lab: %w", err)
	}
	return loading
}

func showCampaign(c *slurm.Campaign, stored int) (report func(slurm.Status), stop func()) {
	var (
		state atomic.Pointer[progress.State]
		cost  float64
		start time.Time // when a task was first seen running
	)
	for _, r := range c.Runs {
		cost += r.Cost
	}
	report = func(s slurm.Status) {
		if start.IsZero() && s.Running > 0 {
			start = time.Now()
		}
		now := progress.State{Done: s.Cost / cost, Hint: cmp.Or(s.Hint(), "An interrupt leaves the jobs running.")}
		now.Text = fmt.Sprintf("%s of %s runs; %s", count(stored+s.Finished), count(stored+len(c.Runs)), describeQueue(s))
		if !start.IsZero() {
			now.Text += timeLeft(time.Since(start), now.Done)
		}
		state.Store(&now)
	}
	report(slurm.Status{})
	return report, progress.Show(func() progress.State { return *state.Load() })
}

func describeQueue(s slurm.Status) string {
	text := fmt.Sprintf("%s running, %s waiting", plural(s.Running, "task"), count(s.Waiting))
	if len(s.Reasons) > 0 {
		text += " (" + strings.Join(s.Reasons, "; ") + ")"
	}
	if s.Unsubmitted > 0 {
		text += ", " + plural(s.Unsubmitted, "run") + " to submit"
	}
	if s.Trouble != nil {
		text += " (" + s.Obstacle() + ")"
	}
	return text
}

// Cancel cancels the experiment's jobs on the cluster. Finished runs stay in the store.
func (e Experiment) Cancel() error {
	if e.Slurm == nil {
		return errors.New("lab: the experiment has no Slurm settings, so there is nothing to cancel")
	}
	if isWorker {
		return nil
	}
	b, err := e.tasks()
	if err != nil {
		return err
	}
	c, err := e.Slurm.campaign(b)
	if err == nil {
		err = c.Cancel(context.Background())
	}
	return err
}
