//go:build linux

package slurm

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// A mock stands in for Slurm's commands, for what needs an accounting database or
// a broken controller. The commands' words are from Slurm's source.
type mock struct {
	*testing.T
	dir string
}

// mockScript logs a call, with the cluster that its environment names, and gives
// a command's body $n, the number of this call, and $name, that of the last job.
const mockScript = `#!/bin/sh
cd "$(dirname "$0")" || exit
echo "$* ${SLURM_CLUSTERS:+SLURM_CLUSTERS=$SLURM_CLUSTERS}" >>"$0.calls"
n=$(wc -l <"$0.calls")
name=$(grep -so 'permlab-[a-z0-9]*' sbatch.calls | tail -n 1)
refuse() { printf 'sbatch: error: %s\n' "$@" >&2; exit 1; }
policy="Batch job submission failed: Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)"
`

func newMock(t *testing.T, bodies map[string]string) mock {
	m := mock{t, t.TempDir()}
	for _, command := range strings.Fields("sbatch squeue scancel scontrol sinfo") {
		if err := os.WriteFile(filepath.Join(m.dir, command), []byte(mockScript+bodies[command]+"\nexit 0\n"), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", m.dir+":"+os.Getenv("PATH"))
	for _, variable := range strings.Fields("SLURM_CLUSTERS SBATCH_CLUSTERS SBATCH_PARTITION") {
		t.Setenv(variable, "")
	}
	return m
}

// calls returns the arguments of each call of a command.
func (m mock) calls(command string) []string {
	text, _ := os.ReadFile(filepath.Join(m.dir, command+".calls"))
	return slices.Collect(strings.Lines(string(text)))
}

// accepted returns the tasks of each submission that sbatch took.
func accepted(dir string) (arrays [][][]string) {
	markers, _ := filepath.Glob(filepath.Join(dir, "*", jobMarker))
	for _, marker := range markers {
		plan, _ := ReadPlan(filepath.Dir(marker))
		arrays = append(arrays, plan.Tasks)
	}
	return arrays
}

// newCampaign returns a campaign of one attempt. If done is set, a run is
// finished as soon as sbatch has taken it.
func newCampaign(dir string, runs int, done bool, arguments ...string) *Campaign {
	c := &Campaign{Dir: dir, Arguments: arguments, Tasks: 100, Attempts: 1}
	for i := range runs {
		key := fmt.Sprint(i)
		c.Runs = append(c.Runs, Run{
			Key: key, Cost: 1, Failed: func() bool { return false }, Reset: func() {},
			Finished: func() bool { return done && slices.Contains(slices.Concat(slices.Concat(accepted(dir)...)...), key) },
		})
	}
	return c
}

// An outcome is what came of following a campaign.
type outcome struct {
	statuses []Status
	lost     map[string]string
	err      error
	took     time.Duration
}

// follow follows a campaign on a simulated clock, and stops when a task waits.
func (m mock) follow(c *Campaign) (o outcome) {
	synctest.Test(m.T, func(t *testing.T) {
		ctx, stop := context.WithTimeout(t.Context(), time.Hour)
		defer stop()
		start := time.Now()
		o.lost, o.err = c.Follow(ctx, func(s Status) {
			o.statuses = append(o.statuses, s)
			if s.Waiting > 0 {
				stop()
			}
			plans, _ := filepath.Glob(filepath.Join(c.Dir, "*", "plan.json"))
			for _, plan := range plans {
				if err := os.Chtimes(plan, start, start); err != nil { // files follow the real clock
					t.Error(err)
				}
			}
		})
		o.took = time.Since(start)
	})
	if o.took >= time.Hour {
		m.Fatalf("the campaign did not end; its last status is %+v", o.statuses[len(o.statuses)-1])
	}
	return o
}

func (o outcome) failedWith(words string) bool {
	return o.err != nil && strings.Contains(o.err.Error(), words)
}

func TestSubmitLimitIsMet(t *testing.T) {
	for _, limit := range strings.Fields("AssocMaxSubmitJobLimit QOSMaxSubmitJobPerUserLimit AssocGrpSubmitJobsLimit MaxSubmitJobsPerAccount") {
		t.Run(limit, func(t *testing.T) {
			// There is room for two tasks, then for none during six calls, and then for all.
			m := newMock(t, map[string]string{
				"sbatch": `case "$n $*" in "2 "*--array=0-1\ *) ;; [1-8]\ *) refuse ` + limit + ` "$policy";; esac`,
				"squeue": `case "$*" in *--user=*) echo '5|';; esac`,
			})
			c := newCampaign(t.TempDir(), 8, true)
			c.Tasks = 4
			o := m.follow(c)
			arrays := accepted(c.Dir)
			tasks := slices.Concat(arrays...)
			if o.err != nil || len(o.lost) > 0 || len(arrays[0]) != 2 || len(tasks) != 4 || len(slices.Concat(tasks...)) != 8 {
				t.Errorf("got %v and lost %v, after submitting %v", o.err, o.lost, arrays)
			}
			if s := o.statuses[1]; s.Unsubmitted != 4 || s.Obstacle() != limit || !strings.Contains(s.Hint(), "as room appears") {
				t.Errorf("the status was %+v", s)
			}
		})
	}
}

func TestLimitOfZeroIsAnError(t *testing.T) {
	m := newMock(t, map[string]string{"sbatch": `refuse AssocMaxSubmitJobLimit "$policy"`})
	if o := m.follow(newCampaign(t.TempDir(), 2, true)); !o.failedWith("allows none") || o.took != firstPause {
		t.Errorf("got %v after %v", o.err, o.took)
	}
}

func TestLastingRefusalIsPrompt(t *testing.T) {
	for _, words := range []string{`QOSMaxWallDurationPerJobLimit "$policy"`, `'Invalid account or account/partition combination specified'`, "unheard-of"} {
		m := newMock(t, map[string]string{"sbatch": "refuse " + words})
		o := m.follow(newCampaign(t.TempDir(), 2, true))
		if !o.failedWith(strings.Trim(strings.Fields(words)[0], "'")) || len(m.calls("sbatch")) != 1 || o.took > 0 {
			t.Errorf("got %v after %d calls and %v", o.err, len(m.calls("sbatch")), o.took)
		}
	}
}

const (
	timedOut    = `refuse 'Batch job submission failed: Socket timed out on send/recv operation'`
	unreachable = `refuse 'Unable to contact slurm controller (connect failure)'`
)

func TestPassingFailureIsWaitedOut(t *testing.T) {
	for command, refusal := range map[string]string{"sbatch": timedOut, "scontrol": unreachable} {
		m := newMock(t, map[string]string{command: `[ $n -gt 3 ] || ` + refusal})
		c := newCampaign(t.TempDir(), 2, true)
		o := m.follow(c)
		if o.err != nil || len(accepted(c.Dir)) != 1 || o.took != (2+4+8+1)*time.Second || !strings.Contains(o.statuses[0].Hint(), command+" failed") {
			t.Errorf("%s: got %v after %v, with %v", command, o.err, o.took, accepted(c.Dir))
		}
	}
}

func TestDeadControllerIsGivenUp(t *testing.T) {
	m := newMock(t, map[string]string{"scontrol": unreachable})
	o := m.follow(newCampaign(t.TempDir(), 2, true))
	if !o.failedWith("Unable to contact") || len(m.calls("scontrol")) != maxFailures || o.took < 14*time.Minute || o.took > 17*time.Minute {
		t.Errorf("got %v after %d calls and %v", o.err, len(m.calls("scontrol")), o.took)
	}
}

func TestLostAnswerOfSbatch(t *testing.T) {
	const waits = `echo "$name|0|PENDING|batch|Priority"`
	for name, c := range map[string]struct {
		squeue string
		want   int // calls of sbatch
	}{
		"the job came through":   {waits, 1},
		"that shows only later":  {`[ $n -gt 2 ] || ` + unreachable + "\n" + waits, 1},
		"the job never came":     {"", 2},
		"that too shows so late": {`[ $n -gt 2 ] || ` + unreachable, 2},
	} {
		m := newMock(t, map[string]string{"sbatch": `[ $n -gt 1 ] || ` + timedOut, "squeue": c.squeue})
		o := m.follow(newCampaign(t.TempDir(), 1, c.want == 2))
		if o.err != nil || len(o.lost) > 0 || len(m.calls("sbatch")) != c.want {
			t.Errorf("%s: got %v and lost %v, after %d submissions", name, o.err, o.lost, len(m.calls("sbatch")))
		}
	}
}

func TestJobsAreFollowedOnTheirCluster(t *testing.T) {
	for name, c := range map[string]struct {
		arguments []string
		answer    string
	}{
		"asked for":             {[]string{"--cluster=far"}, "7;far"},
		"with a silent sbatch":  {[]string{"--clusters=far", "--quiet"}, ""},
		"by the site's default": {nil, "7;far"},
	} {
		t.Run(name, func(t *testing.T) {
			m := newMock(t, map[string]string{
				"sbatch": "echo '" + c.answer + "'",
				"squeue": `case "$*" in --clusters=far\ *) echo 'CLUSTER: far'; echo "$name|0|PENDING|batch|Priority";; esac`,
			})
			dir := t.TempDir()
			m.follow(newCampaign(dir, 1, false, c.arguments...))
			if c.arguments != nil && !strings.HasPrefix(m.calls("scontrol")[0], "--clusters=far ") {
				t.Errorf("the limits were read with %q", m.calls("scontrol"))
			}

			// Another process, with other settings, finds the jobs where they are.
			t.Setenv("SLURM_CLUSTERS", "near")
			later := newCampaign(dir, 1, false, "--clusters=near")
			o := m.follow(later)
			if o.err != nil || len(m.calls("sbatch")) != 1 || !strings.Contains(o.statuses[0].Hint(), "earlier settings") {
				t.Errorf("got %v and %+v after %q", o.err, o.statuses, m.calls("sbatch"))
			}
			err := later.Cancel(t.Context())
			if calls := m.calls("scancel"); err != nil || len(calls) != 1 || !strings.HasPrefix(calls[0], "--clusters=far ") || strings.Contains(calls[0], "near") {
				t.Errorf("got %v after %q", err, calls)
			}
		})
	}
}

func TestStuckJobsOfOtherSettingsAreReplaced(t *testing.T) {
	// The first array waits for its turn, and only later shows the limit of its QOS.
	m := newMock(t, map[string]string{"squeue": `case $n in 1) r=Priority;; 2) r=QOSMaxWallDurationPerJobLimit;; *) exit;; esac
		echo "$name|0|PENDING|batchnormal|$r"`})
	dir := t.TempDir()
	first := m.follow(newCampaign(dir, 1, false, "--time=600"))
	if s := first.statuses[len(first.statuses)-1]; !slices.Equal(s.Reasons, []string{"Priority"}) || s.Hint() != "" {
		t.Errorf("the status was %+v", s)
	}
	o := m.follow(newCampaign(dir, 1, false, "--time=60"))
	if submitted := m.calls("sbatch"); o.err != nil || len(m.calls("scancel")) != 1 || len(submitted) != 2 || !strings.HasPrefix(submitted[1], "--time=60 ") {
		t.Errorf("got %v after %q and %q", o.err, submitted, m.calls("scancel"))
	}
}

func TestJobWithAChoiceOfPartitionsIsKept(t *testing.T) {
	m := newMock(t, map[string]string{"squeue": `echo "$name|0|PENDING|short,longnormal|PartitionTimeLimit"`})
	o := m.follow(newCampaign(t.TempDir(), 1, false))
	if o.err != nil || m.calls("scancel") != nil || !strings.Contains(o.statuses[1].Hint(), "lower Time") {
		t.Errorf("got %v and %+v", o.err, o.statuses)
	}
}

func TestTasksAreFewerOnWholeNodes(t *testing.T) {
	newMock(t, map[string]string{
		"scontrol": `echo 'PartitionName=shared Default=YES Exclusive=NO OverSubscribe=NO'
			echo 'PartitionName=old Default=NO ExclusiveUser=NO OverSubscribe=EXCLUSIVE'
			echo 'PartitionName=new Default=NO Exclusive=NODE OverSubscribe=NO'`,
		"sinfo": `echo '128|2'; echo '64|2'`,
	})
	for _, c := range []struct {
		config, arguments string
		timed             bool
		want              int
	}{
		{"", "", false, 1},
		{"SelectType = select/linear", "", false, 64},
		{"", "--exclusive", true, 32},
		{"", "--exclusive=user", false, 1},
		{"", "--partition=old,new --cpus-per-task=4", false, 16},
		{"", "--partition=new,shared", false, 1},
	} {
		campaign := &Campaign{Arguments: strings.Fields(c.arguments), Timed: c.timed}
		if got, err := campaign.expectedLanes(t.Context(), c.config); got != c.want || err != nil {
			t.Errorf("%+v: got %d, %v", c, got, err)
		}
	}
}
