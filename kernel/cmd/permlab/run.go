package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/internal/registry"
	"github.com/permlab/permlab/kernel/lab"
	"github.com/permlab/permlab/problems/catalog"
)

func init() { commands = append(commands, runCommand) }

const runHelp = `Run every algorithm on every problem with every seed, and store each run as it
ends. The same command again makes only the runs that are missing.

An algorithm is NAME or NAME:KEY=VALUE:KEY=VALUE; see "permlab list". The key
"label" gives it a name of your own.

`

// runFlags holds what describes an experiment on the command line.
type runFlags struct {
	experiment           lab.Experiment
	problem              problemFlags
	program              programFlags
	problems, algorithms []string
	seeds, evaluations   string
	target, gap          float64
	cluster              lab.Slurm
	onCluster, cancel    bool
}

func runCommand() *cobra.Command {
	var r runFlags
	c := &cobra.Command{
		Use:     "run --problems A,B --algorithms X,Y",
		Short:   "Run an experiment that resumes where it stopped",
		Long:    runHelp + problemHelp,
		Example: "  permlab run --store results --problems ta031,ta032 --algorithms pgomea,pgomea:variant=X-O --seeds 1-20 --evaluations 2e6",
		Args:    cobra.NoArgs,
		RunE: func(c *cobra.Command, _ []string) error {
			if err := r.read(c); err != nil {
				return err
			}
			if r.cancel {
				return r.experiment.Cancel()
			}
			results, err := r.experiment.ResultsContext(c.Context())
			if results != nil {
				fmt.Fprintln(c.OutOrStdout(), lab.Results(results))
			}
			if err == nil {
				err = reportIncomplete(c, results)
			}
			return err
		},
	}
	f, e := c.Flags(), &r.experiment
	storeFlag(c, &e.Store)
	r.problem.register(c)
	r.program.register(c)
	f.StringVar(&e.Version, "version", "", "your word that the --command and its data are unchanged while this is; its runs are then reused and resumed")
	f.StringArrayVar(&r.problems, "problems", nil, "the problems or benchmark sets, as in `nug30,ta031-ta040,taillard:50x20`")
	f.StringArrayVar(&r.algorithms, "algorithms", nil, "the algorithms, as in `pgomea,qgomea`")
	f.StringVar(&r.seeds, "seeds", "1", "the seeds, as in 1-20 or 1,2,7-9")
	f.StringVar(&r.evaluations, "evaluations", "", "each run's budget, as in 2207121 or 20e6")
	f.DurationVar(&e.Options.Time, "time", 0, "each run's time limit, as in 500ms or 10s")
	f.Float64Var(&r.target, "target", 0, "stop a run at a value at least this good")
	f.Float64Var(&e.Budget.Paper, "paper-budget", 0, "this `share` of the flow-shop papers' evaluations for the instance's size")
	f.DurationVar(&e.Budget.TimePerSize, "time-per-size", 0, "a time limit of this times n jobs times m machines, as in 10ms")
	f.Float64Var(&r.gap, "target-gap", 0, "stop a run within this many `percent` of the best-known value")
	f.IntVar(&e.Workers, "workers", 0, "runs made at once (default: all cores)")
	f.BoolVar(&r.onCluster, "slurm", false, "make the runs on a Slurm cluster, or follow them there")
	f.BoolVar(&r.cancel, "slurm-cancel", false, "cancel this experiment's jobs")
	f.StringVar(&r.cluster.Partition, "slurm-partition", "", "the partition")
	f.StringVar(&r.cluster.Account, "slurm-account", "", "the account")
	f.DurationVar(&r.cluster.Time, "slurm-time", 0, "each task's time limit, as in 4h")
	f.StringVar(&r.cluster.Memory, "slurm-memory", "", "each task's memory, as in 4G")
	f.IntVar(&r.cluster.Tasks, "slurm-tasks", 0, "the most tasks in a job array (default 100)")
	f.IntVar(&r.cluster.Throttle, "slurm-throttle", 0, "the most tasks that run at once")
	f.IntVar(&r.cluster.Attempts, "slurm-attempts", 0, "how often a run may be lost (default 3)")
	f.StringArrayVar(&r.cluster.Arguments, "slurm-argument", nil, "an `option` for sbatch, as in --slurm-argument=--qos=long; may be repeated")
	return c
}

func storeFlag(c *cobra.Command, store *lab.Store) {
	c.Flags().StringVar((*string)(store), "store", "", "the store's `folder` (default: $PERMLAB_STORE, or permlab-store)")
}

func (r *runFlags) read(c *cobra.Command) (err error) {
	e, given := &r.experiment, c.Flags().Changed
	hasProblems := len(splitList(r.problems)) > 0
	if !hasProblems && !given("command") || len(splitList(r.algorithms)) == 0 {
		return usagef("give --problems and --algorithms")
	}
	program, err := r.program.open(c, hasProblems)
	if err != nil {
		return err
	}
	if program != nil {
		e.Problems = append(e.Problems, program)
	}
	if e.Options.Workers = 1; given("workers") {
		e.Options.Workers = e.Workers // for readBudget to check
	}
	if err := readBudget(c, &e.Options, r.evaluations, r.target); err != nil {
		return err
	}
	e.Options.Workers = 0
	switch {
	case given("paper-budget") && !(e.Budget.Paper > 0), given("time-per-size") && e.Budget.TimePerSize <= 0:
		return usagef("--paper-budget and --time-per-size must be positive")
	case math.IsNaN(r.gap):
		return usagef("--target-gap is not a number")
	case given("target-gap"):
		e.Budget.TargetGap = &r.gap
	}
	if r.onCluster || r.cancel {
		e.Slurm = &r.cluster
	}
	for _, flag := range strings.Fields("partition account time memory tasks throttle attempts argument") {
		if given("slurm-"+flag) && e.Slurm == nil {
			return usagef("--slurm-%s needs --slurm", flag)
		}
	}
	if e.Seeds, err = parseSeeds(r.seeds); err != nil {
		return err
	}
	for _, text := range splitList(r.algorithms) {
		a, err := parseAlgorithm(text)
		if err != nil {
			return usageError{err}
		}
		e.Algorithms = append(e.Algorithms, a)
	}
	options, err := r.problem.options()
	for _, name := range splitList(r.problems) {
		e.Problems = append(e.Problems, catalog.Set(name, options...)...)
	}
	return err
}

// splitList splits at commas, except within square brackets or a file's name.
func splitList(values []string) (items []string) {
	for _, value := range values {
		if _, err := os.Stat(value); err == nil {
			items = append(items, value)
			continue
		}
		depth := 0
		for item := range strings.SplitSeq(value, ",") {
			if depth > 0 {
				items[len(items)-1] += "," + item
			} else if item = strings.TrimSpace(item); item != "" {
				items = append(items, item)
			}
			depth += strings.Count(item, "[") - strings.Count(item, "]")
		}
	}
	return items
}

func parseAlgorithm(text string) (search.Algorithm, error) {
	words, label := strings.Split(text, ":"), ""
	settings := slices.DeleteFunc(words[1:], func(setting string) bool {
		value, ok := strings.CutPrefix(setting, "label=")
		if ok {
			label = value
		}
		return ok
	})
	a, err := registry.New(words[0], settings)
	if err == nil && label != "" {
		a = lab.Named(label, a)
	}
	return a, err
}

func parseSeeds(text string) (seeds []uint64, err error) {
	for part := range strings.SplitSeq(text, ",") {
		from, to, isRange := strings.Cut(part, "-")
		if !isRange {
			to = from
		}
		first, err1 := strconv.ParseUint(strings.TrimSpace(from), 10, 64)
		last, err2 := strconv.ParseUint(strings.TrimSpace(to), 10, 64)
		more := lab.Seeds(first, last)
		if seeds = append(seeds, more...); err1 != nil || err2 != nil || len(more) == 0 || len(seeds) > 1e6 {
			return nil, usagef("--seeds has %q; give up to a million seeds, as in 1-20 or 1,2,7-9", part)
		}
	}
	return seeds, nil
}

// reportIncomplete names the runs that went wrong, and fails unless all are complete.
func reportIncomplete(c *cobra.Command, results []*lab.Result) error {
	const shown = 20
	incomplete, failed := 0, 0
	for _, r := range results {
		if !r.Complete() {
			incomplete++
		}
		if r.Err != nil {
			if failed++; failed <= shown {
				fmt.Fprintf(c.ErrOrStderr(), "%s on %s, seed %d: %v\n", r.Algorithm, r.Problem.Name, r.Seed, r.Err)
			}
		}
	}
	switch {
	case failed > 0:
		return fmt.Errorf("%d of %d runs failed", failed, len(results))
	case incomplete > 0:
		return errors.New("interrupted; the same command goes on from here")
	}
	return nil
}
