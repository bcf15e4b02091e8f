package lab

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"sync/atomic"

	"github.com/permlab/permlab/kernel/lab/internal/slurm"
)

var (
	// isWorker is true in a task of a job array, and then workerPlan is its plan.
	isWorker   = os.Getenv(slurm.WorkerVariable) != ""
	workerPlan = readWorkerPlan()
	// clusterCalls counts the experiments with Slurm settings that were asked for.
	clusterCalls atomic.Int64
)

func readWorkerPlan() (plan slurm.Plan) {
	if !isWorker {
		return plan
	}
	plan, err := slurm.ReadPlan(os.Getenv(slurm.WorkerVariable))
	if err != nil {
		exitWorker(err)
	}
	return plan
}

// work makes this task's share of an experiment's runs.
func work(ctx context.Context, all batch) error {
	index, err := strconv.Atoi(os.Getenv("SLURM_ARRAY_TASK_ID"))
	if err != nil || index < 0 || index >= len(workerPlan.Tasks) {
		return fmt.Errorf("%s is set, but this is no task of that job array", slurm.WorkerVariable)
	}
	byKey := map[string]*task{}
	for _, t := range all {
		byKey[t.record.Key] = t
	}
	var ours batch
	for _, key := range workerPlan.Tasks[index] {
		t := byKey[key]
		if t == nil {
			return errors.New("the experiment here is not the one that was submitted: its data has changed since, or depends on the computer or the time")
		}
		ours = append(ours, t)
	}
	timed := slices.ContainsFunc(ours, func(t *task) bool { return t.options.Time > 0 })
	if ours, err = slurm.Divide(ours, cores(), timed); err != nil {
		return err
	}
	defer ours.use()()
	err = ours.compute(ctx, 1, 0)
	for _, r := range ours.results() {
		fmt.Printf("%s: %s\n", r.title(), r.state())
	}
	return cmp.Or(err, ctx.Err())
}

func exitWorker(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, "permlab:", err)
		os.Exit(1)
	}
	os.Exit(0)
}
