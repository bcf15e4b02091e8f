package slurm

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/permlab/permlab/internal/atomicfile"
	"github.com/permlab/permlab/kernel/lab/internal/store"
)

// WorkerVariable is the environment variable that makes a program a worker. It
// names the submission's folder.
const WorkerVariable = "PERMLAB_WORKER"

// script takes all that varies as arguments, so no text needs quoting.
const script = "#!/bin/sh\nexport " + WorkerVariable + "=\"$1\"\ncd \"$2\" || exit\nshift 2\nexec \"$@\"\n"

const planFormat = 1

// A Plan says what the tasks of one job array do.
type Plan struct {
	Format int    `json:"format"`
	Name   string `json:"name"` // of the job
	// Arguments holds the user's settings, as given to sbatch.
	Arguments []string `json:"arguments"`
	// Tasks holds the keys of each task's runs, in order.
	Tasks [][]string `json:"tasks"`
	// Call counts the cluster experiments that the program asks for before this one.
	Call int `json:"call"`
}

// ReadPlan reads the plan in a submission's folder.
func ReadPlan(dir string) (plan Plan, err error) {
	path := filepath.Join(dir, "plan.json")
	if err = readJSON(path, &plan); plan.Format > planFormat {
		err = fmt.Errorf("%s: %w", path, store.ErrNewer)
	}
	return plan, err
}

func readJSON(path string, into any) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(data, into); err != nil {
		return fmt.Errorf("%s is damaged; delete its folder once its jobs have ended: %w", path, err)
	}
	return nil
}

func writeJSON(path string, value any) error {
	data, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, 0o666, data)
}

type submission struct {
	Plan
	dir      string
	ended    map[int]verdict // by task
	accepted bool            // by sbatch
	cluster  string          // empty for that of this computer
	ours     bool            // it holds a run of the campaign
}

// A verdict is what a task that has ended counts against its runs.
type verdict struct {
	Format int      `json:"format"`
	Lost   []string `json:"lost"`
	// Suspect is the run that the task was at.
	Suspect string `json:"suspect,omitempty"`
	// Progress is how far that run can be resumed from.
	Progress int64 `json:"progress,omitempty"`
}

func (s *submission) path(format string, a ...any) string {
	return filepath.Join(s.dir, fmt.Sprintf(format, a...))
}

func (s *submission) has(marker string) bool {
	_, err := os.Stat(filepath.Join(s.dir, marker))
	return err == nil
}

func (s *submission) mark(marker, content string) error {
	return atomicfile.Write(filepath.Join(s.dir, marker), 0o666, []byte(content))
}

// The files that mark a submission's state.
const (
	jobMarker    = "job-id"
	cancelMarker = "cancelled"
)

// locate finds out whether sbatch took the submission, and for which cluster.
// Its answer, "id" or "id;cluster", has the last word, since a site's defaults
// can send a job elsewhere unasked.
func (s *submission) locate() {
	answer, err := os.ReadFile(s.path(jobMarker))
	s.accepted = err == nil
	s.cluster, _ = setting(s.Arguments, "--clusters")
	if m := clusterInAnswer.FindSubmatch(answer); m != nil {
		s.cluster = string(m[1])
	}
}

var clusterInAnswer = regexp.MustCompile(`(?m)^\d+;(\S+)`)

// underWay reports whether some process may be calling sbatch for it right now.
func (s *submission) underWay() bool {
	info, err := os.Stat(s.path("plan.json"))
	return !s.has(jobMarker) && err == nil && time.Since(info.ModTime()) < time.Minute
}

// refresh reads the verdicts that other processes have written.
func (s *submission) refresh() error {
	if len(s.ended) == len(s.Tasks) {
		return nil
	}
	entries, err := os.ReadDir(s.dir)
	for _, e := range entries {
		number, ok := strings.CutSuffix(strings.TrimPrefix(e.Name(), "task-"), ".ended.json")
		task, _ := strconv.Atoi(number)
		if _, known := s.ended[task]; ok && !known {
			var v verdict
			if err := readJSON(filepath.Join(s.dir, e.Name()), &v); err != nil {
				return err
			}
			s.ended[task] = v
		}
	}
	return err
}

func (s *submission) end(task int, v verdict) error {
	v.Format = planFormat
	if s.ended[task] = v; len(s.ended) == len(s.Tasks) {
		os.Remove(s.path("worker"))
	}
	return writeJSON(s.path("task-%d.ended.json", task), v)
}

var (
	errOvertaken = errors.New("another process has submitted meanwhile")
	// A worker starts as this program did.
	startDir, _      = os.Getwd()
	startEnvironment = os.Environ()
)

// submit makes dir the folder of a new submission, and hands it to Slurm. Folders
// are numbered and moved into place, so of two processes only one succeeds.
func submit(ctx context.Context, dir string, plan Plan, throttle int) error {
	if strings.Contains(dir, `\`) {
		return fmt.Errorf("the path %s has a backslash, with which Slurm cannot name its logs", dir)
	}
	plan.Format, plan.Name = planFormat, "permlab-"+strings.ToLower(rand.Text()[:12])
	draft := &submission{dir: filepath.Join(filepath.Dir(dir), "."+plan.Name)}
	defer os.RemoveAll(draft.dir)
	err := errors.Join(atomicfile.Place(draft.path("worker"), 0o777, copySelf, os.Rename), draft.mark("job.sh", script))
	if err == nil {
		err = writeJSON(draft.path("plan.json"), plan)
	}
	if err != nil {
		return err
	}
	if err := os.Rename(draft.dir, dir); errors.Is(err, fs.ErrExist) {
		return errOvertaken
	} else if err != nil {
		return err
	}

	s := &submission{Plan: plan, dir: dir}
	s.locate()
	array := fmt.Sprintf("--array=0-%d", len(plan.Tasks)-1)
	if throttle > 0 {
		array += fmt.Sprintf("%%%d", throttle)
	}
	log := filepath.Join(strings.ReplaceAll(dir, "%", "%%"), "task-%a.log")
	id, err := call(ctx, "sbatch", slices.Concat(plan.Arguments, []string{
		"--parsable", "--job-name=" + plan.Name, array, "--nodes=1", "--ntasks=1", "--export=ALL",
		"--output=" + log, "--error=" + log, "--open-mode=append",
		s.path("job.sh"), dir, startDir, s.path("worker"),
	}, os.Args[1:])...)
	if err == nil {
		return s.mark(jobMarker, id)
	}

	// A call that timed out or was interrupted may have come through.
	inDoubt := ctx.Err() != nil || says(err, answerLost) != ""
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 3*time.Second)
	defer cancel()
	tasks, trouble := queue(ctx, s)
	switch {
	case len(tasks) > 0:
		return s.mark(jobMarker, "")
	case inDoubt && trouble != nil:
		return err // the folder stays, so that a later look at the queue settles it
	}
	os.RemoveAll(dir)
	return err
}

func copySelf(w io.Writer) error {
	name, err := os.Executable()
	if runtime.GOOS == "linux" {
		name = "/proc/self/exe" // which stays right when the next cell replaces the file
	} else if err != nil {
		return err
	}
	f, err := os.Open(name)
	if err != nil {
		return err
	}
	defer f.Close()
	_, err = io.Copy(w, f)
	return err
}
