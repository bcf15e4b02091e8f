//go:build linux

package slurm_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/permlab/permlab/kernel/internal/nbtest"
	"github.com/permlab/permlab/kernel/internal/slurmtest"
	"github.com/permlab/permlab/kernel/lab"
	"github.com/permlab/permlab/kernel/lab/internal/slurm"
)

func count(pattern ...string) int {
	files, _ := filepath.Glob(filepath.Join(pattern...))
	return len(files)
}

func finished(store string) int {
	return count(store, "*/*/seed-*.json") - count(store, "*/*/seed-*.*.json")
}

func submissions(store string) int { return count(store, "slurm/0*") }

// logs returns what all tasks have printed.
func logs(t *testing.T, store string) (all string) {
	files, _ := filepath.Glob(filepath.Join(store, "slurm/*/*.log"))
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		all += string(text)
	}
	return all
}

// sameRuns checks that two stores hold the same n complete runs.
func sameRuns(t *testing.T, a, b string, n int) {
	t.Helper()
	got, err1 := lab.Store(a).Results()
	want, err2 := lab.Store(b).Results()
	if len(want) != n || !slices.EqualFunc(got, want, func(x, y *lab.Result) bool {
		return x.Complete() && x.Algorithm == y.Algorithm && x.Seed == y.Seed && x.Value == y.Value && slices.Equal(x.Best, y.Best)
	}) {
		t.Errorf("got %v (%v)\nwant %v (%v)", lab.Results(got), err1, lab.Results(want), err2)
	}
}

// A process is a command that has been started.
type process struct {
	*exec.Cmd
	output strings.Builder
}

func start(t *testing.T, args ...string) *process {
	p := &process{Cmd: exec.CommandContext(t.Context(), args[0], args[1:]...)}
	p.Stdout, p.Stderr = &p.output, &p.output
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	return p
}

func (p *process) expect(t *testing.T, code int, text string) {
	t.Helper()
	if _ = p.Wait(); p.ProcessState.ExitCode() != code || !strings.Contains(p.output.String(), text) {
		t.Fatalf("%v, want status %d and %q:\n%s", p.ProcessState, code, text, &p.output)
	}
}

const cellWithObjective = `
import "math/rand/v2"

var calls int

func weighted(n int) problems.Problem {
	weights := rand.New(rand.NewPCG(1, 2)).Perm(n)
	return problems.Func(fmt.Sprint("weighted ", n), n, func(order []int) (sum float64) {
		if calls++; n == 9 && calls > 100 {
			os.Exit(3)
		}
		for position, item := range order {
			sum += float64(position * weights[item])
		}
		return sum
	})
}

var study = lab.Experiment{
	Problems:   []problems.Problem{weighted(7), weighted(8)},
	Algorithms: []search.Algorithm{gomea.PGOMEA{}},
	Seeds:      lab.Seeds(1, 3),
	Options:    search.Options{Evaluations: 200},
}
%%
study.Slurm = &lab.Slurm{}
lab.Show(study)`

// The simulator has its job requeued once, and then ends its task twice as a time limit would.
const cellWithSimulator = `
func cost(order []int) float64 { return float64(order[0] + 3*order[5] - order[8]) }

func simulate(order []int) float64 {
	calls, _ := os.ReadFile("calls")
	os.WriteFile("calls", append(calls, '.'), 0o666)
	switch len(calls) {
	case 25:
		exec.Command("scontrol", "requeue", os.Getenv("SLURM_JOB_ID")).Run()
		time.Sleep(5 * time.Second)
	case 50, 75:
		syscall.Kill(os.Getpid(), syscall.SIGTERM)
		time.Sleep(time.Second)
	}
	time.Sleep(time.Millisecond)
	return cost(order)
}
%%
options := search.Options{Evaluations: 100}
results, err := lab.Experiment{Problems: []problems.Problem{problems.Func("plant", 9, simulate)}, Algorithms: []search.Algorithm{gomea.PGOMEA{}},
	Options: options, Version: "1", Slurm: &lab.Slurm{Attempts: 1}}.Results()
lab.Show(err)
unbroken, _ := search.Solve(context.Background(), problems.Func("plant", 9, cost), gomea.PGOMEA{}, options)
fmt.Println(results[0].Evaluations, "evaluations, the same:", slices.Equal(results[0].Best, unbroken.Best))`

func TestCluster(t *testing.T) {
	slurmtest.Start(t)
	permlab := filepath.Join(t.TempDir(), "permlab")
	slurmtest.Run(t, "go", "build", "-o", permlab, "github.com/permlab/permlab/kernel/cmd/permlab")
	run := func(store string, more ...string) []string {
		return append([]string{permlab, "run", "--store", store, "--problems", "ta001,ta031", "--algorithms", "pgomea,qgomea:label=$(x) 'y'"}, more...)
	}
	queued := func(t *testing.T) []string {
		return strings.Fields(slurmtest.Run(t, "squeue", "--noheader", "--array", "--format=%i"))
	}

	t.Run("a task is killed and the client restarted", func(t *testing.T) {
		local, store := t.TempDir(), filepath.Join(t.TempDir(), `a b%j#$x'"`)
		budget := []string{"--seeds", "1-8", "--evaluations", "1e6"}
		command := run(store, append(budget, "--slurm", "--slurm-time", "10m", "--slurm-partition", "batch")...)
		first := start(t, command...)
		slurmtest.Await(t, "some runs", func() bool { return finished(store) >= 2 })
		_ = first.Process.Kill()
		_ = first.Wait()
		nodes := slurmtest.Run(t, "squeue", "--noheader", "--array", "--format=%N")
		slurmtest.Run(t, "scancel", "--signal=KILL", "--full", queued(t)[0])

		// Two clients take over at once.
		second, third := start(t, command...), start(t, command...)
		second.expect(t, 0, "32 runs")
		third.expect(t, 0, "32 runs")
		plan, _ := slurm.ReadPlan(filepath.Join(store, "slurm/0001"))
		again, _ := slurm.ReadPlan(filepath.Join(store, "slurm/0002"))
		if redone := len(slices.Concat(again.Tasks...)); len(plan.Tasks) != slurmtest.MaxArraySize || submissions(store) != 2 || redone == 0 || redone > 12 {
			t.Errorf("%d submissions; the first has %d tasks, the second %d runs", submissions(store), len(plan.Tasks), redone)
		}
		if !strings.Contains(nodes, "n1") || !strings.Contains(nodes, "n2") {
			t.Errorf("the tasks ran on %q", nodes)
		}
		start(t, run(local, budget...)...).expect(t, 0, "computed")
		sameRuns(t, store, local, 32)
	})

	t.Run("waiting jobs are followed, extended and cancelled", func(t *testing.T) {
		store := t.TempDir()
		command := func(seeds, action string) []string {
			return run(store, "--seeds", seeds, action, "--slurm-partition", "closed", "--slurm-tasks", "2", "--slurm-throttle", "1")
		}
		waiting := func(n int) func() bool {
			return func() bool {
				return len(strings.Fields(slurmtest.Run(t, "squeue", "--noheader", "--array", "--partition=closed", "--format=%i"))) == n
			}
		}
		first := start(t, command("1", "--slurm")...)
		slurmtest.Await(t, "two tasks", waiting(2))
		_ = first.Process.Signal(os.Interrupt)
		first.expect(t, 1, "The jobs go on")
		second := start(t, command("1-2", "--slurm")...)
		slurmtest.Await(t, "two more tasks", waiting(4))
		if plan, _ := slurm.ReadPlan(filepath.Join(store, "slurm/0002")); len(slices.Concat(plan.Tasks...)) != 4 {
			t.Errorf("the new seed was submitted as %v", plan.Tasks)
		}
		start(t, command("1-2", "--slurm-cancel")...).expect(t, 0, "")
		second.expect(t, 1, "cancelled")
		slurmtest.Await(t, "no tasks", waiting(0))
	})

	t.Run("an objective from a cell", func(t *testing.T) {
		dir := t.TempDir()
		cells := nbtest.Run(t, dir, cellWithObjective,
			"%%\nstudy.Store = \"local\"\nlab.Show(study)",
			// The objective brings down every task that gets to the third problem.
			`%%
study.Problems = append(study.Problems, weighted(9))
study.Slurm = &lab.Slurm{Tasks: 1}
study.Store = "deadly"
study.Seeds = lab.Seeds(1, 1)
lab.Show(study)`,
			"%%\nstudy.Store = \"whole\"\nstudy.Slurm = &lab.Slurm{Partition: \"whole\", Tasks: 1}\nlab.Show(study)")
		if cells[0].Error != "" || !strings.Contains(cells[0].Text, "6 runs") || !strings.Contains(cells[1].Text, "6 computed") {
			t.Fatalf("got %s\nand %s", cells[0].Text, cells[1].Text)
		}
		sameRuns(t, filepath.Join(dir, "permlab-store"), filepath.Join(dir, "local"), 6)
		whole := filepath.Join(dir, "whole")
		sameRuns(t, whole, filepath.Join(dir, "local"), 6)
		if logs := logs(t, whole); runtime.GOMAXPROCS(0) > 1 && !strings.Contains(logs, "2 runs at once") {
			t.Errorf("the node was not filled:\n%s", logs)
		}
		deadly := filepath.Join(dir, "deadly")
		if text := cells[2].Text; cells[2].Error == "" || !strings.Contains(text, "1 missing") || !strings.Contains(text, "slurm/0003/task-0.log") ||
			finished(deadly) != 2 || submissions(deadly) != 3 {
			t.Errorf("%d submissions finished %d runs: %s", submissions(deadly), finished(deadly), text)
		}
	})

	t.Run("a simulator goes on after a requeue and after time limits", func(t *testing.T) {
		dir := t.TempDir()
		cells := nbtest.Run(t, dir, cellWithSimulator)
		calls, _ := os.ReadFile(filepath.Join(dir, "calls"))
		if !strings.Contains(cells[0].Text, "100 evaluations, the same: true") || len(calls) > 104 || submissions(filepath.Join(dir, "permlab-store")) != 3 {
			t.Errorf("after %d calls: %s\n%s", len(calls), cells[0].Text, logs(t, filepath.Join(dir, "permlab-store")))
		}
	})

	t.Run("a suspended timed run is made again", func(t *testing.T) {
		store := t.TempDir()
		client := start(t, permlab, "run", "--store", store, "--problems", "ta051", "--algorithms", "pgomea", "--time", "6s", "--slurm")
		slurmtest.Await(t, "the best so far", func() bool { return count(store, "*/*/*.interrupted.json") == 1 })
		job := queued(t)[0]
		slurmtest.Run(t, "scontrol", "suspend", job)
		time.Sleep(4 * time.Second)
		slurmtest.Run(t, "scontrol", "resume", job)
		client.expect(t, 0, "1 run")
		if said := logs(t, store); !strings.Contains(said, "was suspended for") || submissions(store) != 2 || finished(store) != 1 {
			t.Errorf("%d submissions said %s", submissions(store), said)
		}
	})

	t.Run("sbatch refuses", func(t *testing.T) {
		store := t.TempDir()
		start(t, run(store, "--slurm", "--slurm-partition", "nonesuch")...).expect(t, 1, "invalid partition")
		if submissions(store) != 0 {
			t.Error("a refused submission was kept")
		}
	})

	t.Run("jobs that can never start", func(t *testing.T) {
		store := t.TempDir()
		command := func(more ...string) []string {
			return run(store, append([]string{"--slurm", "--evaluations", "100", "--slurm-attempts", "1"}, more...)...)
		}
		for range 2 { // the advice does not use up the attempt
			start(t, command("--slurm-partition", "short", "--slurm-time", "6m")...).
				expect(t, 1, "can never start (PartitionTimeLimit) and were taken out of the queue; lower Time")
		}
		start(t, command("--slurm-partition", "pairs")...).expect(t, 1, "can never start (PartitionNodeLimit)")
		if left := queued(t); len(left) > 0 {
			t.Errorf("the tasks %v were left in the queue", left)
		}
		start(t, command("--slurm-partition", "short", "--slurm-time", "5m")...).expect(t, 0, "4 runs")
	})

	t.Run("a job that fits one of its partitions starts", func(t *testing.T) {
		start(t, run(t.TempDir(), "--slurm", "--evaluations", "100", "--slurm-partition", "short,batch", "--slurm-time", "6m")...).expect(t, 0, "4 runs")
	})

	t.Run("a whole node is filled", func(t *testing.T) {
		if runtime.GOMAXPROCS(0) < 2 {
			t.Skip("needs two CPUs")
		}
		local, budget := t.TempDir(), []string{"--evaluations", "1000"}
		start(t, run(local, budget...)...).expect(t, 0, "computed")
		for _, c := range []struct {
			flags         string
			tasks, filled int
		}{
			{"--slurm-partition whole", 2, 2},
			{"--slurm-argument=--exclusive", 2, 2},
			{"--slurm-partition whole --slurm-argument=--cpus-per-task=2", 4, 0},
			{"--slurm-tasks 2", 2, 0},
		} {
			store := t.TempDir()
			start(t, run(store, slices.Concat(budget, []string{"--slurm"}, strings.Fields(c.flags))...)...).expect(t, 0, "4 runs")
			sameRuns(t, store, local, 4)
			if logs := logs(t, store); count(store, "slurm/*/*.log") != c.tasks || strings.Count(logs, "2 runs at once") != c.filled || strings.Count(logs, "seed 1") != 4 {
				t.Errorf("with %s, want %d tasks of which %d make two runs at once:\n%s", c.flags, c.tasks, c.filled, logs)
			}
		}
	})

	t.Run("a failed run is not submitted again", func(t *testing.T) {
		store := t.TempDir()
		for range 2 {
			start(t, run(store, "--slurm", "--algorithms", "pgomea:subsets=[[99]]", "--evaluations", "100")...).expect(t, 1, "2 of 6 runs failed")
		}
		if submissions(store) != 1 || finished(store) != 4 {
			t.Errorf("%d submissions finished %d runs", submissions(store), finished(store))
		}
	})
}
