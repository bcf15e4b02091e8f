//go:build unix

package lab_test

import (
	"bufio"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/permlab/permlab/gomea"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/lab"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/catalog"
)

// A program is a plain Go program that asks for one run of a simulator. Each call
// of that prints a line.
type program struct {
	Store     lab.Store
	Algorithm string
	Options   struct {
		Evaluations int64
		Time        time.Duration
		Workers     int
	}
	Pause  time.Duration // of each call
	HangAt int64         // the call that never returns
	KillAt int64         // the call during which the process is killed
}

func simulate(order []int) (cost float64) {
	for i, item := range order {
		cost += math.Abs(float64(item*7%len(order) - i))
	}
	return cost
}

// pairs is a user's algorithm whose workers call the problem directly.
type pairs struct{}

func (pairs) Search(s *search.Session) error {
	for s.Remaining() >= 2 && !s.Done() {
		orders, values := [][]int{s.Rand().Perm(s.Len()), s.Rand().Perm(s.Len())}, make([]float64, 2)
		s.Parallel(2, func(w int) { values[w] = s.Problem().Evaluate(orders[w]) })
		for w := range 2 {
			s.Count(1)
			s.Report(orders[w], values[w])
		}
	}
	return nil
}

func (p program) run(objective func([]int) float64) lab.Run {
	algorithms := map[string]search.Algorithm{"pgomea": gomea.PGOMEA{}, "qgomea": gomea.QGOMEA{PopulationSize: 4}, "auto": gomea.Auto{}, "pairs": pairs{}}
	return lab.Run{
		Problem: problems.Func("simulator", 12, objective), Algorithm: algorithms[p.Algorithm], Store: p.Store, Version: "1",
		Options: search.Options{Evaluations: p.Options.Evaluations, Time: p.Options.Time, Workers: p.Options.Workers, Seed: 3},
	}
}

const programVariable = "LAB_TEST_PROGRAM"

// In a process that start has made, this takes the place of the tests.
func init() {
	var p program
	if json.Unmarshal([]byte(os.Getenv(programVariable)), &p) != nil {
		return
	}
	var calls atomic.Int64
	run := p.run(func(order []int) float64 {
		if p.HangAt == 0 {
			fmt.Println("call")
		}
		switch calls.Add(1) {
		case p.KillAt:
			_ = syscall.Kill(os.Getpid(), syscall.SIGKILL) // if it fails, the test sees too many calls
			fallthrough
		case p.HangAt:
			time.Sleep(time.Hour)
		}
		time.Sleep(p.Pause)
		return simulate(order)
	})
	if p.Algorithm == "built in" {
		run.Problem, run.Algorithm = catalog.Open("ta031"), gomea.PGOMEA{}
	}
	lab.Show(run.Result())
	os.Exit(0)
}

func (p program) command(t *testing.T, prefix ...string) *exec.Cmd {
	text, err := json.Marshal(p)
	if err != nil {
		t.Fatal(err)
	}
	args := append(prefix, os.Args[0])
	cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
	cmd.Env = append(os.Environ(), programVariable+"="+string(text))
	return cmd
}

// calls runs the program to its end or its kill, and returns its calls and the rest of its output.
func (p program) calls(t *testing.T, prefix ...string) (int, string) {
	t.Helper()
	out, err := p.command(t, prefix...).CombinedOutput()
	rest := strings.ReplaceAll(string(out), "call\n", "")
	if (err != nil) != (p.KillAt > 0) {
		t.Fatalf("%v\n%s", err, rest)
	}
	return strings.Count(string(out), "call\n"), rest
}

func (p program) stored(t *testing.T) *lab.Result {
	t.Helper()
	run := p.run(func([]int) float64 { panic("the objective was called") })
	results, err := lab.SoFar(run).Results()
	if err != nil {
		t.Fatal(err)
	}
	return results[0]
}

func (p program) log(t *testing.T) string {
	logs, _ := filepath.Glob(filepath.Join(string(p.Store), ".values", "[0-9a-f]*"))
	if len(logs) > 1 {
		t.Fatalf("there are the logs %v", logs)
	}
	return strings.Join(logs, "")
}

func TestAKilledRunGoesOn(t *testing.T) {
	for _, c := range []struct {
		algorithm string
		workers   int
		pause     time.Duration
	}{{"pgomea", 1, 20 * time.Millisecond}, {"qgomea", 2, time.Millisecond}, {"auto", 1, time.Millisecond}, {"pairs", 2, time.Millisecond}} {
		t.Run(c.algorithm, func(t *testing.T) {
			t.Parallel()
			p := program{Store: lab.Store(t.TempDir()), Algorithm: c.algorithm, Pause: c.pause}
			p.Options.Evaluations, p.Options.Workers = 400, c.workers
			run := p.run(simulate)
			unbroken, err := search.Solve(t.Context(), run.Problem, run.Algorithm, run.Options)
			if err != nil {
				t.Fatal(err)
			}

			p.KillAt = 130
			first, _ := p.calls(t)
			// The second kill comes in the middle of a write.
			second, _ := p.calls(t)
			info, err := os.Stat(p.log(t))
			if err == nil {
				err = os.Truncate(p.log(t), info.Size()-5)
			}
			if err != nil {
				t.Fatal(err)
			}
			p.KillAt = 0
			third, said := p.calls(t)
			// Each kill loses what the workers were at, and the torn entry is lost too.
			if total := first + second + third; total > 400+2*c.workers+1 || !strings.Contains(said, "goes on from") {
				t.Errorf("%d, %d and %d calls; the last attempt said %s", first, second, third, said)
			}
			t.Log(first+second+third, "calls")

			r := p.stored(t)
			samePoint := func(a, b search.Point) bool { return a.Evaluations == b.Evaluations && a.Value == b.Value }
			if r.Evaluations != 400 || !slices.Equal(r.Best, unbroken.Best) || !slices.EqualFunc(r.Trace, unbroken.Trace, samePoint) {
				t.Errorf("got %v, want %v", r, unbroken)
			}
			if slept := 400 * c.pause.Seconds() / float64(c.workers); r.Seconds < slept {
				t.Errorf("the run is said to have taken %v s, but slept for %v", r.Seconds, slept)
			}
			if calls, said := p.calls(t); calls != 0 || !strings.Contains(said, `loaded from the store under Version "1"`) || p.log(t) != "" {
				t.Errorf("loading made %d calls, left the log %q and said %s", calls, p.log(t), said)
			}
		})
	}
}

func TestAResumedTimedRunKeepsToItsBudget(t *testing.T) {
	t.Parallel()
	p := program{Store: lab.Store(t.TempDir()), Algorithm: "pgomea", Pause: 50 * time.Millisecond, KillAt: 20}
	p.Options.Time = 4 * time.Second
	p.calls(t)
	p.KillAt = 0
	calls, _ := p.calls(t)
	// A sleep is never short, so at most 80 calls fit, and one more that the limit overtakes.
	if r := p.stored(t); r.Evaluations > 81 || r.Evaluations-int64(calls) != 19 {
		t.Errorf("after %d new calls: %v", calls, r)
	}
}

func TestAHungObjectiveLeavesItsBest(t *testing.T) {
	t.Parallel()
	p := program{Store: lab.Store(t.TempDir()), Algorithm: "pgomea", HangAt: 5000}
	p.Options.Evaluations = 1e6
	if r := p.stored(t); r.Stop != lab.Missing {
		t.Fatalf("before the start: %v", r)
	}
	cmd := p.command(t)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	for p.stored(t).Best == nil {
		time.Sleep(100 * time.Millisecond)
	}
	_, _ = cmd.Process.Kill(), cmd.Wait() // which can only report the kill
	if r := p.stored(t); r.Complete() || r.Value != simulate(r.Best) || r.Trace[len(r.Trace)-1].Value != r.Value {
		t.Errorf("got %v", r)
	}
}

func TestASuspendedTimedRunIsNotFinished(t *testing.T) {
	t.Parallel()
	p := program{Store: lab.Store(t.TempDir()), Algorithm: "pgomea", Pause: 5 * time.Millisecond}
	p.Options.Time = 2 * time.Second
	cmd := p.command(t)
	out, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	lines := bufio.NewScanner(out)
	lines.Scan()
	for _, signal := range []syscall.Signal{syscall.SIGSTOP, syscall.SIGCONT} {
		if err := cmd.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		time.Sleep(1500 * time.Millisecond)
	}
	for lines.Scan() {
	}
	if err := cmd.Wait(); err != nil {
		t.Fatal(err)
	}
	if r := p.stored(t); r.Complete() || !strings.Contains(r.String(), "suspended for") {
		t.Errorf("got %v", r)
	}
}

func TestARunIsStoredWithoutSnapshotsThatDoNotFit(t *testing.T) {
	t.Parallel()
	p := program{Store: lab.Store(t.TempDir()), Algorithm: "built in"}
	p.Options.Evaluations = 200_000
	limited := []string{"sh", "-c", `ulimit -f 100 && exec "$0"`}
	if _, said := p.calls(t, limited...); !strings.Contains(said, "stored without its snapshots") {
		t.Errorf("it said %s", said)
	}
	if _, said := p.calls(t, limited...); !strings.Contains(said, "loaded from the store") {
		t.Errorf("the second time it said %s", said)
	}
	results, err := p.Store.Results()
	if err != nil || len(results) != 1 {
		t.Fatal(results, err)
	}
	if _, err := results[0].LoadSnapshots(); err == nil || !strings.Contains(err.Error(), "too large") {
		t.Errorf("its snapshots gave %v", err)
	}
}
