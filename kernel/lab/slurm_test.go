package lab

import (
	"errors"
	"testing"

	"github.com/permlab/permlab/kernel/lab/internal/slurm"
)

func TestTimedRunsAreKeyedOnTheirPlace(t *testing.T) {
	t.Setenv("SLURM_CLUSTERS", "")
	for _, c := range []struct{ argument, variable, want string }{
		{"--qos=long", "", "Slurm batch"},
		{"--constraint=zen5", "", "Slurm batch --constraint=zen5"},
		{"--constr=zen5", "", "Slurm batch --constr=zen5"},
		{"--cluster=far", "near", "Slurm batch --clusters=far"},
		{"--qos=long", "far", "Slurm batch --clusters=far"},
	} {
		t.Setenv("SBATCH_CLUSTERS", c.variable)
		if got := (&Slurm{Partition: "batch", Arguments: []string{c.argument}}).machine(); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
	t.Setenv("SBATCH_CLUSTERS", "")
	t.Setenv("SBATCH_PARTITION", "old")
	t.Setenv("SBATCH_CONSTRAINT", "zen2")
	if got := new(Slurm).machine(); got != "Slurm old --constraint=zen2" {
		t.Errorf("from the environment: got %q", got)
	}
}

func TestQueueIsDescribed(t *testing.T) {
	status := slurm.Status{Running: 1, Waiting: 3, Reasons: []string{"Priority", "Resources"}, Unsubmitted: 8, Trouble: errors.New("killed")}
	want := "1 task running, 3 waiting (Priority; Resources), 8 runs to submit (no answer from Slurm)"
	if got := describeQueue(status); got != want {
		t.Errorf("got %q", got)
	}
}
