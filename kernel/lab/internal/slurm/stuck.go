package slurm

import (
	"context"
	"fmt"
	"regexp"
	"slices"
)

// deadEnds holds the reasons for waiting that last until someone changes the job
// or the cluster, with what the user can change. The names are those of Slurm's
// page "Job Reason Codes"; the sentences are what squeue prints for some of them.
//
// InvalidAccount and InvalidQOS are not here: sbatch refuses those, and a waiting
// job may show them for a while and then start.
var deadEnds = []struct {
	reason *regexp.Regexp
	advice string
}{
	{regexp.MustCompile(`^(PartitionTimeLimit|(Assoc|QOS)Max(WallDuration|\w+Minutes)PerJob)`),
		"lower Time (--slurm-time), or choose a partition or QOS that allows more"},
	{regexp.MustCompile(`^(MaxMemPerLimit|(Assoc|QOS)MaxMem(ory)?Per(Job|Node))`),
		"lower Memory (--slurm-memory), or choose a partition or QOS that allows more"},
	{regexp.MustCompile(`^((Assoc|QOS)Max\w+Per(Job|Node)|QOSMin)`),
		"change what a task asks for, or choose a QOS whose limits it fits"},
	{regexp.MustCompile(`^(PartitionConfig|PartitionNodeLimit|BadConstraints)`),
		"choose a partition (--slurm-partition) that gives out single nodes with the CPUs, memory and features asked for"},
	{regexp.MustCompile(`^(Account|QOS)NotAllowed|permitted to use this partition`),
		"choose a partition (--slurm-partition) that your account and QOS may use"},
	{regexp.MustCompile(`^DependencyNeverSatisfied`),
		"take --dependency out of the arguments for sbatch"},
}

// remedy returns what to change for a task that waits for such a reason, or else "".
func remedy(reason string) string {
	for _, end := range deadEnds {
		if end.reason.MatchString(reason) {
			return end.advice
		}
	}
	return ""
}

// withdrawStuck cancels a submission's waiting tasks if they can never start, at no
// cost in attempts. That is an error if the campaign's settings are still the same.
func (c *Campaign) withdrawStuck(ctx context.Context, s *submission, tasks map[taskID]queued) error {
	var waiting []int
	reason := ""
	for task := range s.Tasks {
		q := tasks[taskID{s.Name, task}]
		if _, ended := s.ended[task]; ended || q.state != "PENDING" {
			continue
		}
		waiting = append(waiting, task)
		if !q.hasChoice && remedy(q.reason) != "" {
			reason = q.reason
		}
	}
	if reason == "" {
		return nil
	}
	if _, err := call(ctx, "scancel", append(OnCluster(s.cluster), "--state=PENDING", "--name="+s.Name)...); err != nil {
		return fmt.Errorf("the jobs can never start (%s), and %w", reason, err)
	}
	for _, task := range waiting {
		if err := s.end(task, verdict{}); err != nil {
			return err
		}
	}
	if !slices.Equal(s.Arguments, c.Arguments) {
		return nil
	}
	return fmt.Errorf("the jobs can never start (%s) and were taken out of the queue; %s", reason, remedy(reason))
}
