//go:build unix

package external_test

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/permlab/permlab/gomea"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/external"
	"github.com/permlab/permlab/problems/problemtest"
)

func cost(order []int) (sum float64) {
	for i, item := range order {
		sum += float64(i * item)
	}
	return sum
}

// python returns a program of 20 items that gives their cost, with a statement before
// each answer, and a function that returns how many copies ran, once all have ended.
func python(t *testing.T, statement string) (p external.Program, copies func() int) {
	if _, err := exec.LookPath("python3"); err != nil && os.Getenv("CI") != "true" {
		t.Skip(err)
	}
	dir := t.TempDir()
	script := `import os, subprocess, sys, time
def note(pid): open(os.path.join(sys.argv[1], str(pid)), "w").close()
note(os.getpid())
flush = True
for count, line in enumerate(sys.stdin):
    value = sum(i * int(item) for i, item in enumerate(line.split(" ")))
    ` + statement + `
    print(value, flush=flush)`
	return external.Program{Name: "script", Items: 20, Argv: []string{"python3", "-E", "-c", script, dir}}, func() int {
		files, _ := os.ReadDir(dir)
		for _, f := range files {
			pid, _ := strconv.Atoi(f.Name())
			// One whose parent was killed too may wait a while to be reaped.
			for tries := 0; syscall.Kill(pid, 0) == nil; tries++ {
				if status, _ := os.ReadFile(filepath.Join("/proc", f.Name(), "status")); strings.Contains(string(status), "zombie") {
					break
				}
				if time.Sleep(10 * time.Millisecond); tries == 500 {
					t.Fatalf("process %d has outlived the run", pid)
				}
			}
		}
		return len(files)
	}
}

func TestAProgramGivesWhatAFunctionDoes(t *testing.T) {
	pairs := [][2]int{{3, 9}, {0, 19}}
	wrap := func(p problems.Problem) problems.Problem { return problems.Maximize(problems.Precede(p, pairs)) }
	o := search.Options{Evaluations: 5000, Seed: 1}
	want, err := search.Solve(t.Context(), wrap(problems.Func("f", 20, cost)), gomea.QGOMEA{}, o)
	if err != nil {
		t.Fatal(err)
	}
	for o.Workers = 1; o.Workers <= 2; o.Workers++ {
		p, copies := python(t, "pass")
		got, err := search.Solve(t.Context(), wrap(p), gomea.QGOMEA{}, o)
		if err != nil || got.Value != want.Value || !slices.Equal(got.Best, want.Best) || copies() != o.Workers {
			t.Errorf("%d copies gave %v, %v; want %v", copies(), got, err, want)
		}
	}
}

func TestLargeBatches(t *testing.T) {
	p, _ := python(t, "print('x' * 5000, file=sys.stderr)")
	p.Items = 5000
	if err := problemtest.Check(p); err != nil {
		t.Error(err)
	}
}

func TestFailuresAreNamedAndKeepTheBest(t *testing.T) {
	for statement, want := range map[string][]string{
		"assert count < 50, 'out of fuel'":                                              {"ended (exit status 1) after 50 answers", "AssertionError: out of fuel"},
		"if count == 50: os.kill(os.getpid(), 9)":                                       {"signal: killed"},
		"if count == 50: break":                                                         {"ended after 50 answers"},
		"if count == 50: value = '1,5'":                                                 {`answered "1,5"`, "no number"},
		"if count == 50: value = ''":                                                    {`answered ""`},
		"if count == 50: value = f'{value}\\n' * 200":                                   {"more lines than"},
		"if count == 50: print('x' * 99999, end='')":                                    {"no number"},
		"flush = count < 50":                                                            {"flush=True"},
		"if count == 50: sys.stderr.write('stuck'); sys.stderr.flush(); time.sleep(99)": {"no answer for 3s", "Timeout", "stuck"},
		"if count == 50: note(subprocess.Popen(['sleep', '99']).pid); sys.exit(4)":      {"exit status 4"},
	} {
		t.Run(want[0], func(t *testing.T) {
			t.Parallel()
			p, copies := python(t, statement)
			if strings.Contains(want[0], "no answer") || runtime.GOOS != "linux" {
				p.Timeout = 3 * time.Second
			}
			r, err := search.Solve(t.Context(), p, gomea.Auto{}, search.Options{})
			if copies(); err == nil || r == nil || r.Stop != search.Failed || r.Value != cost(r.Best) {
				t.Fatalf("got %v, %v", r, err)
			}
			_, said, _ := strings.Cut(err.Error(), p.Argv[4])
			for _, words := range want {
				if !strings.Contains(said, words) {
					t.Errorf("got %q, without %q", said, words)
				}
			}
		})
	}
}

func TestAnInterruptOrTheClockEndsAHungProgram(t *testing.T) {
	for _, stop := range []search.Stop{search.Interrupted, search.TimeLimit} {
		p, copies := python(t, "if count == 3: note(subprocess.Popen(['sleep', '99']).pid); time.sleep(99)")
		p.Timeout = time.Hour
		ctx, cancel := context.WithCancel(t.Context())
		o := search.Options{Time: time.Millisecond} // the first value is waited for all the same
		if stop == search.Interrupted {
			o = search.Options{Observer: func(p search.Progress) {
				if p.Elapsed > 3*time.Second {
					cancel()
				}
			}}
		}
		r, err := search.Solve(ctx, p, gomea.PGOMEA{}, o)
		if cancel(); copies() == 0 || err != nil || r.Stop != stop || r.Value != cost(r.Best) {
			t.Errorf("got %v, %v", r, err)
		}
	}
}

func TestAProgramThatCannotStart(t *testing.T) {
	for want, p := range map[string]problems.Problem{
		"no command": external.Command("p", 3), "a string of its own": external.Command("p", 3, "python3 cost.py"),
		"with a unit": external.Program{Items: 3, Argv: []string{"cat"}, Timeout: 60},
	} {
		if _, err := search.Solve(t.Context(), p, gomea.Auto{}, search.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
