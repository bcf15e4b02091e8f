package slurm

import (
	"strings"
	"testing"
)

// The names are from job_state_reason.c in Slurm 26.05.
func TestOnlyDeadEndsHaveARemedy(t *testing.T) {
	for advice, reasons := range map[string]string{
		"lower Time":   "PartitionTimeLimit QOSMaxWallDurationPerJobLimit AssocMaxWallDurationPerJobLimit QOSMaxCpuMinutesPerJobLimit",
		"lower Memory": "MaxMemPerLimit QOSMaxMemoryPerJob AssocMaxMemPerNode",
		"change what":  "QOSMaxCpuPerJobLimit AssocMaxCpuPerNode AssocMaxNodePerJobLimit QOSMinGRES QOSMinCpuNotSatisfied",
		"choose a":     "PartitionConfig PartitionNodeLimit BadConstraints AccountNotAllowed QOSNotAllowed",
		"take":         "DependencyNeverSatisfied",
	} {
		for reason := range strings.FieldsSeq(reasons) {
			if got := remedy(reason); !strings.HasPrefix(got, advice) {
				t.Errorf("%s: got %q, want %q", reason, got, advice)
			}
		}
	}
	for reason := range strings.FieldsSeq(`None Priority Resources Dependency BeginTime JobArrayTaskLimit JobHeldUser PartitionDown
		ReqNodeNotAvail InvalidAccount Constraints AssocMaxJobsLimit QOSMaxJobsPerUserLimit QOSMaxNodePerUserLimit QOSMaxCpuPerUserLimit
		QOSMaxMemoryPerUser MaxNodePerAccount AssocGrpCpuLimit AssocGrpCPURunMinutesLimit QOSGrpWallLimit`) {
		if got := remedy(reason); got != "" {
			t.Errorf("%s may pass, but got %q", reason, got)
		}
	}
}
