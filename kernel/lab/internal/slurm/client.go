// Package slurm makes runs on a Slurm cluster.
//
// Each submission is a numbered folder in the store, with a plan that gives runs
// to the tasks of one job array, a copy of the submitting program as their worker,
// and their logs. Those folders are the only state, so any process can take over
// from another. Only a run's file proves that it was made: Slurm is asked just
// whether a task may still be working on it.
package slurm

import (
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
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	cmd := exec.CommandContext(ctx, command, args...)
	cmd.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool { return withheld(command, variable) })
	said := &complaint{stop: stop}
	cmd.Stderr, cmd.WaitDelay = said, time.Second
	out, err := cmd.Output()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("Slurm cannot be used from this computer: %w", err) //nolint:staticcheck // a name
	case err != nil:
		return "", &failure{command, cmp.Or(strings.Join(strings.Fields(said.text), " "), err.Error())}
	}
	return string(out), nil
}

// withheld reports whether a variable, as NAME=VALUE, is kept from a command.
func withheld(command, variable string) bool {
	// A user's defaults must not hide our jobs, or turn a question to another cluster.
	prefixes := []string{"SQUEUE_", "SCANCEL_", "SINFO_", "SLURM_CLUSTERS="}
	if command == "sbatch" {
		// A worker must not write to the notebook's pipe. It needs the other
		// variables, to work out the same keys.
		prefixes = []string{"GONB_PIPE", "SBATCH_WAIT="}
	}
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(variable, prefix) })
}

// A complaint collects a command's standard error. It stops an sbatch that finds
// the queue full, which would offer the same array again for two minutes.
type complaint struct {
	text string
	stop func()
}

func (c *complaint) Write(p []byte) (int, error) {
	c.text += string(p)
	if strings.Contains(c.text, "sleeping and retrying") {
		c.stop()
	}
	return len(p), nil
}

var arrayLimits = regexp.MustCompile(`(?:MaxArraySize|max_array_tasks)\s*=\s*(\d+)`)

// arrayLimit returns the most tasks that a job array may have, by the output of "scontrol show config".
func arrayLimit(config string) (int, error) {
	limit := 1 << 20
	for _, m := range arrayLimits.FindAllStringSubmatch(config, -1) {
		n, _ := strconv.Atoi(m[1])
		limit = min(limit, n)
	}
	if limit == 0 {
		return 0, errors.New("this cluster does not allow job arrays")
	}
	return limit, nil
}

type taskID struct {
	job   string // the array's name
	index int
}

// A queued task is one that has not ended.
type queued struct {
	state, reason string
	// hasChoice is true if the task may use one of several partitions or QOSs.
	// The reason then speaks of just one of them.
	hasChoice bool
}

// queue returns the tasks of the submissions that have not ended.
func queue(ctx context.Context, submissions ...*submission) (map[taskID]queued, error) {
	names := map[string][]string{} // by cluster
	for _, s := range submissions {
		names[s.cluster] = append(names[s.cluster], s.Name)
	}
	tasks := map[taskID]queued{}
	for cluster, names := range names {
		out, err := call(ctx, "squeue", append(OnCluster(cluster),
			"--noheader", "--array", "--all", "--states=all", "--name="+strings.Join(names, ","), "--format=%j|%K|%T|%P%q|%r")...)
		if err == nil {
			err = readQueue(out, tasks)
		}
		if err != nil {
			return nil, err
		}
	}
	return tasks, nil
}

func readQueue(out string, tasks map[taskID]queued) error {
	for line := range strings.Lines(out) {
		fields := strings.SplitN(strings.TrimSpace(line), "|", 5)
		if len(fields) != 5 {
			continue // such as the line that names a cluster
		}
		name, state, places, reason := fields[0], fields[2], fields[3], fields[4]
		switch state {
		case "COMPLETED", "CANCELLED", "FAILED", "TIMEOUT", "NODE_FAIL", "PREEMPTED", "BOOT_FAIL", "DEADLINE", "OUT_OF_MEMORY":
			continue
		}
		index, err := strconv.Atoi(fields[1])
		if err != nil {
			return fmt.Errorf("squeue printed %q, which names no task of an array", strings.TrimSpace(line))
		}
		tasks[taskID{name, index}] = queued{state: state, reason: reason, hasChoice: strings.Contains(places, ",")}
	}
	return nil
}
