// Package slurm makes runs on a Slurm cluster.
//
// Each submission is a numbered folder in the store, with a plan that gives runs
// to the tasks of one job array, a copy of the submitting program as their worker,
// and their logs. Those folders are the only state, so any process can take over
// from another. Only a run's file proves that it was made: Slurm is asked just
// whether a task may still be working on it.
package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// call runs one of Slurm's commands and returns its output.
func call(ctx context.Context, command string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, command, args...)
	// A worker must not write to the notebook's pipe, and a user's default
	// filters must not hide our jobs.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool {
		return strings.HasPrefix(v, "GONB_PIPE") || strings.HasPrefix(v, "SQUEUE_") || strings.HasPrefix(v, "SCANCEL_") || strings.HasPrefix(v, "SBATCH_WAIT=")
	})
	var complaint bytes.Buffer
	cmd.Stderr, cmd.WaitDelay = &complaint, time.Second
	out, err := cmd.Output()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("Slurm cannot be used from this computer: %w", err) //nolint:staticcheck // a name
	case err != nil:
		return "", fmt.Errorf("%s failed: %s", command, cmp.Or(strings.Join(strings.Fields(complaint.String()), " "), err.Error()))
	}
	return string(out), nil
}

var arrayLimits = regexp.MustCompile(`(?:MaxArraySize|max_array_tasks)\s*=\s*(\d+)`)

// arrayLimit returns the most tasks that a job array may have.
func arrayLimit(ctx context.Context) (int, error) {
	config, err := call(ctx, "scontrol", "show", "config")
	limit := 1 << 20
	for _, m := range arrayLimits.FindAllStringSubmatch(config, -1) {
		n, _ := strconv.Atoi(m[1])
		limit = min(limit, n)
	}
	if limit == 0 {
		return 0, errors.New("this cluster does not allow job arrays")
	}
	return limit, err
}

type taskID struct {
	job   string // the array's name
	index int
}

// queue returns the state of each task of the named arrays that has not ended.
func queue(ctx context.Context, names []string) (map[taskID]string, error) {
	out, err := call(ctx, "squeue", "--noheader", "--array", "--all", "--states=all", "--name="+strings.Join(names, ","), "--format=%j|%K|%T")
	states := map[taskID]string{}
	for line := range strings.Lines(out) {
		fields := strings.Split(strings.TrimSpace(line), "|")
		if len(fields) != 3 {
			continue
		}
		switch index, err := strconv.Atoi(fields[1]); fields[2] {
		case "COMPLETED", "CANCELLED", "FAILED", "TIMEOUT", "NODE_FAIL", "PREEMPTED", "BOOT_FAIL", "DEADLINE", "OUT_OF_MEMORY":
		default:
			if err != nil {
				return nil, fmt.Errorf("squeue printed %q, which names no task of an array", strings.TrimSpace(line))
			}
			states[taskID{fields[0], index}] = fields[2]
		}
	}
	return states, err
}
