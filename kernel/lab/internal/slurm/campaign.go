package slurm

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"time"
)

// A Run is one piece of work, which leaves a file when it is finished or has failed.
type Run struct {
	Key              string
	Cost             float64
	Finished, Failed func() bool
	// Reset removes the file of a failure.
	Reset func()
	// Progress, if not nil, returns how far the next attempt would go on from.
	Progress func() int64
}

// A Campaign sees a set of runs through.
type Campaign struct {
	// Dir holds the submissions. It is an absolute path.
	Dir string
	// Runs holds the runs that are not finished, longest first.
	Runs []Run
	// Arguments holds the user's settings for sbatch. Attempts are counted anew when they change.
	Arguments []string
	// Tasks is the most tasks in one array, and Throttle the most that run at once.
	Tasks, Throttle int
	Attempts        int
	Call            int
	// Timed is true if a run has a time limit.
	Timed bool

	runs        map[string]*Run
	finished    map[string]bool
	submissions map[int]*submission
	last        int
	followed    map[string]bool      // by job name
	gone        map[taskID]time.Time // when a task was first missed in the queue
	pace        pace
}

// ErrCancelled reports that the jobs were cancelled through [Campaign.Cancel].
var ErrCancelled = errors.New("the experiment's jobs were cancelled")

// Follow submits what is neither finished nor in the queue, and waits until each
// run has ended or is out of attempts. It returns the last log of each of the
// latter. When ctx ends, it returns and leaves the jobs running.
func (c *Campaign) Follow(ctx context.Context, report func(Status)) (lost map[string]string, err error) {
	const patience = 15 * time.Minute // with a controller that does not answer
	c.prepare()
	start := time.Now()
	answered, everAnswered := start, false
	for {
		status, busy, err := c.look(ctx)
		switch {
		case err != nil:
		case status.Trouble != nil:
			mayPass := everAnswered || passing(status.Trouble)
			if !mayPass || time.Since(answered) > patience || errors.Is(status.Trouble, exec.ErrNotFound) {
				err = status.Trouble
			}
		default:
			answered, everAnswered = time.Now(), true
			due, lost := c.due(busy)
			if len(due) == 0 && len(busy) == 0 {
				return lost, nil
			}
			status.Unsubmitted, err = c.offer(ctx, due)
			if status.Unsubmitted > 0 {
				status.Trouble = c.pace.refusal
			}
		}
		if ctx.Err() != nil {
			return nil, nil
		}
		if err != nil {
			return nil, err
		}
		report(status)
		select {
		case <-ctx.Done():
		case <-time.After(min(max(time.Since(start)/20, time.Second), 30*time.Second)):
		}
	}
}

// Cancel cancels every job that holds one of the runs, and forgets their attempts.
func (c *Campaign) Cancel(ctx context.Context) error {
	c.prepare()
	ours, err := c.read()
	for _, s := range ours {
		if err == nil && !s.has(cancelMarker) {
			// The mark comes first, or a process that follows would submit again.
			err = s.mark(cancelMarker, "")
		}
		if err == nil && len(s.ended) < len(s.Tasks) {
			_, err = call(ctx, "scancel", append(OnCluster(s.cluster), "--name="+s.Name)...)
		}
	}
	return err
}

func (c *Campaign) prepare() {
	c.runs, c.finished, c.submissions = map[string]*Run{}, map[string]bool{}, map[int]*submission{}
	c.followed, c.gone, c.pace = map[string]bool{}, map[taskID]time.Time{}, pace{}
	for i := range c.Runs {
		c.runs[c.Runs[i].Key] = &c.Runs[i]
	}
}

// read returns the submissions that hold one of the runs, oldest first.
func (c *Campaign) read() (ours []*submission, err error) {
	entries, err := os.ReadDir(c.Dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	c.last = 0
	for _, e := range entries {
		number, err := strconv.Atoi(e.Name())
		if err != nil {
			continue
		}
		c.last = max(c.last, number)
		s, known := c.submissions[number]
		// One that sbatch refused is removed, and its number used again.
		if !known || !s.accepted {
			s = &submission{dir: filepath.Join(c.Dir, e.Name()), ended: map[int]verdict{}}
			if s.Plan, err = ReadPlan(s.dir); errors.Is(err, fs.ErrNotExist) {
				continue
			} else if err != nil {
				return nil, err
			}
			s.locate()
			c.submissions[number] = s
			s.ours = slices.ContainsFunc(slices.Concat(s.Tasks...), func(key string) bool { return c.runs[key] != nil })
		}
		if s.ours {
			if err := s.refresh(); err != nil {
				return nil, err
			}
			ours = append(ours, s)
		}
	}
	return ours, nil
}

// look brings the verdicts up to date, and returns the runs that a task may still make.
func (c *Campaign) look(ctx context.Context) (status Status, busy map[string]bool, err error) {
	ours, err := c.read()
	if err != nil {
		return status, nil, err
	}
	var open []*submission
	underWay := map[*submission]bool{} // settled before Slurm is asked
	for _, s := range ours {
		cancelled := s.has(cancelMarker)
		if cancelled && c.followed[s.Name] {
			return status, nil, ErrCancelled
		}
		if !cancelled && len(s.ended) < len(s.Tasks) {
			open, c.followed[s.Name], underWay[s] = append(open, s), true, s.underWay()
		}
	}
	tasks, trouble := queue(ctx, open...)
	status.Trouble, busy = trouble, map[string]bool{}
	for _, s := range open {
		if err := c.withdrawStuck(ctx, s, tasks); err != nil {
			return status, nil, err
		}
		for task, keys := range s.Tasks {
			if _, ended := s.ended[task]; ended {
				continue
			}
			id, left := taskID{s.Name, task}, c.left(keys)
			q, inQueue := tasks[id]
			if inQueue {
				status.count(q, !slices.Equal(s.Arguments, c.Arguments))
			}
			if inQueue || trouble != nil || underWay[s] {
				delete(c.gone, id)
			} else if c.over(id, left) {
				v := verdict{} // a task that may never have reached Slurm counts against no run
				if s.accepted {
					v = c.judge(keys)
				}
				if err := s.end(task, v); err != nil {
					return status, nil, err
				}
				continue
			}
			for _, key := range left {
				busy[key] = true
			}
		}
	}
	for _, r := range c.Runs {
		if !c.finished[r.Key] && !busy[r.Key] && r.Finished() {
			c.finished[r.Key] = true
		}
		if c.finished[r.Key] {
			status.Finished, status.Cost = status.Finished+1, status.Cost+r.Cost
		}
	}
	return status, busy, nil
}

// over reports whether no more files can appear from a task that has left the queue.
func (c *Campaign) over(id taskID, left []string) bool {
	c.gone[id] = cmp.Or(c.gone[id], time.Now())
	return len(left) == 0 || time.Since(c.gone[id]) >= visibilityDelay(c.Dir)
}

func (c *Campaign) settled(key string) bool {
	r := c.runs[key]
	if r != nil && !c.finished[key] && r.Finished() {
		c.finished[key] = true
	}
	return r == nil || c.finished[key] || r.Failed()
}

// left returns a task's runs from the first that has not ended. A task starts them
// in order, so the shared folder is spared a look at the others.
func (c *Campaign) left(keys []string) []string {
	for len(keys) > 0 && c.settled(keys[0]) {
		keys = keys[1:]
	}
	return slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return c.runs[key] == nil })
}

// judge counts a task that ended early against the run that it was at, or
// against all of its runs if it made none.
func (c *Campaign) judge(keys []string) verdict {
	left := slices.DeleteFunc(slices.Clone(keys), c.settled)
	if len(left) == 0 {
		return verdict{}
	}
	v := verdict{Lost: left[:1], Suspect: left[0]}
	if len(left) == len(keys) {
		v.Lost = left
	}
	if progress := c.runs[v.Suspect].Progress; progress != nil {
		v.Progress = progress()
	}
	return v
}

// due returns the runs to submit, and the last log of those that are out of attempts.
func (c *Campaign) due(busy map[string]bool) (due []Run, lost map[string]string) {
	losses, logs, tried, suspect := map[string]int{}, map[string]string{}, map[string]bool{}, map[string]int{}
	furthest := map[string]int64{}
	for number := range c.last + 1 {
		s := c.submissions[number]
		if s == nil || !s.ours || s.has(cancelMarker) || !slices.Equal(s.Arguments, c.Arguments) {
			continue
		}
		for task, keys := range s.Tasks {
			for _, key := range keys {
				tried[key] = true
			}
			v := s.ended[task]
			suspect[v.Suspect]++
			// A run that resumes may take many tasks, so one that took it further is no loss.
			if v.Progress > furthest[v.Suspect] {
				furthest[v.Suspect] = v.Progress
				continue
			}
			for _, key := range v.Lost {
				losses[key], logs[key] = losses[key]+1, s.path("task-%d.log", task)
			}
		}
	}
	lost = map[string]string{}
	for _, r := range c.Runs {
		switch {
		case c.finished[r.Key] || busy[r.Key] || tried[r.Key] && r.Failed():
		case losses[r.Key] >= c.Attempts:
			lost[r.Key] = logs[r.Key]
		default:
			due = append(due, r)
		}
	}
	// A run that brings its task down must not take the others with it again.
	slices.SortStableFunc(due, func(a, b Run) int { return cmp.Compare(suspect[a.Key], suspect[b.Key]) })
	return due, lost
}
