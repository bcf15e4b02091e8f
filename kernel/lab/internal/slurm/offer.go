package slurm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	firstPause, longestPause = 2 * time.Second, 2 * time.Minute
	// maxFailures of the controller in a row, with those pauses, take a quarter of an hour.
	maxFailures = 13
)

// A pace is what a campaign has learnt from the answers of sbatch.
//
// Limits on queued jobs come from the association, its parents, two QOSs and the
// cluster, and other jobs use them up too. So they are not read but met: an array
// that is refused is halved, and what is left over is offered later.
type pace struct {
	size    int // the most tasks to offer next; zero before a limit is met
	backlog int // tasks that were left over
	refusal error
	pause   time.Duration
	next    time.Time // of the next offer
	// The refusals in a row that came from the controller's faults, and from the
	// user's own limit while they had no jobs.
	failures, barred int
}

// offer submits as many of the runs as Slurm takes now, and returns how many are
// left. It fails only if waiting will not help.
func (c *Campaign) offer(ctx context.Context, runs []Run) (left int, err error) {
	p := &c.pace
	if len(runs) == 0 || time.Now().Before(p.next) {
		return len(runs), nil
	}
	taken, err := c.submit(ctx, runs)
	switch {
	case errors.Is(err, errOvertaken):
		return 0, nil
	case err == nil:
		p.pause, p.failures, p.barred = 0, 0, 0
		return len(runs) - taken, nil
	case full(err):
		p.failures = 0
		if c.barred(ctx, err) {
			return 0, fmt.Errorf("%w; you have no jobs in the queue, so this limit allows none: choose another account or QOS", err)
		}
	case passing(err):
		p.failures++
		if p.failures == maxFailures {
			return 0, fmt.Errorf("%w; that was attempt %d, so ask again when the cluster is back", err, maxFailures)
		}
	default:
		return 0, err
	}
	p.refusal, p.pause = err, min(max(2*p.pause, firstPause), longestPause)
	p.next = time.Now().Add(p.pause)
	return len(runs), nil
}

// barred reports whether the user's own limit is zero, which is how sites close an
// account. That must show twice, since their last job may have ended just now.
func (c *Campaign) barred(ctx context.Context, refusal error) bool {
	idle := false
	if says(refusal, ownLimit) != "" {
		jobs, err := call(ctx, "squeue", append(OnCluster(Cluster(c.Arguments)),
			"--noheader", "--all", "--user="+strconv.Itoa(os.Getuid()), "--format=%i|")...)
		idle = err == nil && !strings.Contains(jobs, "|")
	}
	if !idle {
		c.pace.barred = 0
		return false
	}
	c.pace.barred++
	return c.pace.barred >= 2
}

// submit shares the runs out among tasks, and submits as many of these as the
// limits allow. It returns the number of runs in them.
//
// The runs are not packed into the tasks that fit, because these would outgrow
// their time limit, and a queue that is full today would slow the whole experiment.
func (c *Campaign) submit(ctx context.Context, runs []Run) (taken int, err error) {
	p := &c.pace
	most, err := c.mostTasks(ctx, len(runs))
	if err != nil {
		return 0, err
	}
	for _, r := range runs {
		r.Reset()
	}
	tasks := share(runs, min(most, cmp.Or(p.backlog, most)))
	plan := Plan{Arguments: c.Arguments, Call: c.Call}
	size := min(len(tasks), cmp.Or(p.size, len(tasks)))
	for {
		plan.Tasks = tasks[:size]
		err = submit(ctx, filepath.Join(c.Dir, fmt.Sprintf("%04d", c.last+1)), plan, c.Throttle)
		if !full(err) {
			break
		}
		p.refusal, p.size = err, max(1, size/2)
		if size == 1 {
			break
		}
		size = p.size
	}
	if err != nil {
		return 0, err
	}
	p.backlog, p.size = len(tasks)-size, 2*size
	if p.backlog == 0 {
		*p = pace{}
	}
	return len(slices.Concat(plan.Tasks...)), nil
}

// mostTasks returns the most tasks to spread a number of runs over.
func (c *Campaign) mostTasks(ctx context.Context, runs int) (int, error) {
	config, err := call(ctx, "scontrol", append(OnCluster(Cluster(c.Arguments)), "show", "config")...)
	if err != nil {
		return 0, err
	}
	limit, err := arrayLimit(config)
	if err != nil {
		return 0, err
	}
	lanes, err := c.expectedLanes(ctx, config)
	if err != nil {
		return 0, err
	}
	return min(c.Tasks, limit, (runs+lanes-1)/lanes), nil
}

// share gives each run in turn to the task with the least work.
func share(runs []Run, tasks int) [][]string {
	keys := make([][]string, min(tasks, len(runs)))
	loads := make([]float64, len(keys))
	for _, r := range runs {
		least := slices.Index(loads, slices.Min(loads))
		keys[least], loads[least] = append(keys[least], r.Key), loads[least]+r.Cost
	}
	return keys
}
