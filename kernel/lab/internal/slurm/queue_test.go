//go:build linux

package slurm

import (
	"context"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/permlab/permlab/kernel/internal/slurmtest"
)

// No job starts here, since its worker would be a copy of this test.
func TestCrowdedCluster(t *testing.T) {
	slurmtest.Start(t, "MaxJobCount=4")
	c := newCampaign(t.TempDir(), 4, false, "--partition=closed")
	// This job leaves room for two tasks in Slurm 22.05, and for three in later releases.
	slurmtest.Run(t, "sbatch", "--partition=closed", "--wrap=true")

	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	defer stop()
	var last Status
	_, err := c.Follow(ctx, func(s Status) {
		last = s
		if c.pace.pause > 0 && slices.Contains(s.Reasons, "PartitionDown") {
			stop()
		}
	})
	if err != nil || last.Waiting < 2 || last.Unsubmitted == 0 || last.Waiting+last.Unsubmitted != 4 || !full(last.Trouble) {
		t.Errorf("got %v with the status %+v", err, last)
	}
	if last.Trouble = nil; !slices.Equal(last.Reasons, []string{"PartitionDown"}) || !strings.Contains(last.Hint(), "partition is closed") {
		t.Errorf("the tasks wait for %q, with the hint %q", last.Reasons, last.Hint())
	}
}

func TestNodesThatAreDownAreWaitedFor(t *testing.T) {
	slurmtest.Start(t)
	slurmtest.Run(t, "scontrol", "update", "NodeName=n[1-2]", "State=DRAIN", "Reason=test")
	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	defer stop()
	hint := ""
	_, err := newCampaign(t.TempDir(), 1, false).Follow(ctx, func(s Status) {
		if hint = s.Hint(); hint != "" {
			stop()
		}
	})
	if err != nil || !strings.Contains(hint, "nodes are down") {
		t.Errorf("got %v with the hint %q", err, hint)
	}
}
