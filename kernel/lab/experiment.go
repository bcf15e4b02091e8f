package lab

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
)

// An Experiment runs every algorithm on every problem with every seed. Declaring
// it costs nothing, and asking for its results makes only the runs that are missing.
type Experiment struct {
	Problems []problems.Problem
	// Algorithms that share a name are told apart by their settings; see also [Named].
	Algorithms []search.Algorithm
	// Seeds defaults to Options.Seed alone.
	Seeds []uint64
	// Options holds the limits that all runs share. Its Workers is per run.
	Options search.Options
	// Budget holds the limits that depend on the instance.
	Budget Budget
	// Workers is the number of runs made at once. Timed runs never get more than
	// there are cores. Zero means all cores, except that runs with an objective
	// or algorithm of your own take turns: setting Workers promises that these
	// are safe to call from several goroutines.
	Workers int
	// Snapshots keeps each run's snapshots, which take up to 8 MB a run.
	Snapshots bool
	// Store is where the runs are kept.
	Store Store
	// Rerun makes all runs anew, once in each cell, and replaces the stored ones.
	Rerun bool
	// Version is your word that your own code and data are unchanged; see [Run.Version].
	Version string
	// Slurm, if not nil, has the runs made on a cluster.
	Slurm *Slurm
}

// Seeds returns the seeds first to last, both included. It returns an empty
// list, which an experiment refuses, if there are none or over a million.
func Seeds(first, last uint64) []uint64 {
	seeds := []uint64{}
	for n := uint64(0); first <= last && last-first < maxRuns && n <= last-first; n++ {
		seeds = append(seeds, first+n)
	}
	return seeds
}

const maxRuns = 1_000_000

// Results returns one result for each algorithm, problem and seed, in that
// order, named as by [Join]. It makes the runs that are not stored, longest
// first, and stores each as it ends.
//
// Neither an interrupt nor a run's failure is an error: see [Result.Complete].
// Such runs are made again by the next call. If a run cannot be stored, the
// experiment stops, and the error comes with the results so far.
func (e Experiment) Results() ([]*Result, error) {
	ctx, release := interruptible()
	defer release()
	return e.ResultsContext(ctx)
}

// ResultsContext is like Results, but is interrupted by ctx and not by signals.
func (e Experiment) ResultsContext(ctx context.Context) ([]*Result, error) {
	b, err := e.tasks()
	call := -1
	if e.Slurm != nil {
		call = int(clusterCalls.Add(1)) - 1
	}
	if isWorker && call == workerPlan.Call {
		if err == nil {
			err = work(ctx, b)
		}
		exitWorker(err)
	}
	if err != nil {
		return nil, err
	}
	defer b.use()()
	pending, err := b.load()
	if err != nil {
		return nil, err
	}
	var failure error
	if stored := len(b) - len(pending); e.Slurm == nil {
		failure = pending.compute(ctx, e.Workers, stored)
	} else if !isWorker {
		failure = e.Slurm.run(ctx, pending, stored, call)
	}
	results, err := distinguish(b.results())
	return results, errors.Join(failure, err)
}

func (e Experiment) check() error {
	switch {
	case len(e.Problems) == 0:
		return errors.New("lab: the experiment has no Problems")
	case len(e.Algorithms) == 0:
		return errors.New("lab: the experiment has no Algorithms")
	case e.Seeds != nil && len(e.Seeds) == 0:
		return errors.New("lab: the experiment's Seeds is empty; write lab.Seeds(1, 20)")
	case e.Seeds != nil && e.Options.Seed != 0:
		return errors.New("lab: the experiment has both Seeds and Options.Seed; keep one")
	case e.Workers < 0:
		return fmt.Errorf("lab: Workers is %d; it cannot be negative", e.Workers)
	case float64(len(e.Problems))*float64(len(e.Algorithms))*float64(len(e.Seeds)) > maxRuns:
		return fmt.Errorf("lab: the experiment has over %s runs; split it", count(maxRuns))
	case e.Slurm != nil && e.Rerun:
		return errors.New("lab: Rerun cannot be used with Slurm, since every cell would submit again; delete the runs or use another Store")
	case e.Slurm != nil:
		return e.Slurm.check()
	}
	return nil
}

func (e Experiment) tasks() (b batch, err error) {
	if err := e.check(); err != nil {
		return nil, err
	}
	if e.Seeds == nil {
		e.Seeds = []uint64{e.Options.Seed}
	}
	e.Options.NoSnapshots = e.Options.NoSnapshots || !e.Snapshots
	if observer := e.Options.Observer; observer != nil {
		var mu sync.Mutex
		e.Options.Observer = func(p search.Progress) {
			mu.Lock()
			defer mu.Unlock()
			observer(p)
		}
	}
	instances, options := make([]*instance, len(e.Problems)), make([]search.Options, len(e.Problems))
	for i, p := range e.Problems {
		if instances[i], err = newInstance(p, e.Version); err != nil {
			return nil, err
		}
		if options[i], err = e.Budget.apply(instances[i], e.Options); err != nil {
			return nil, err
		}
	}
	folder, rule, seen := e.Store.open(), e.Budget.rule(e.Options), map[[2]string]*task{}
	for _, a := range e.Algorithms {
		m, err := newMethod(a, e.Version)
		if err != nil {
			return nil, err
		}
		for i, in := range instances {
			for _, seed := range e.Seeds {
				options[i].Seed = seed
				t, err := newTask(in, m, options[i], folder, e.Slurm.machine())
				if err != nil {
					return nil, err
				}
				t.rerun, t.record.Budget.Rule = e.Rerun, rule
				id := [2]string{t.record.Key, m.stored.Label}
				if seen[id] == nil {
					seen[id], b = t, append(b, t)
				} else if err := checkNamesakes(seen[id], t); err != nil {
					return nil, err
				}
			}
		}
	}
	return b, nil
}
