package slurm

import (
	"context"
	"regexp"
	"slices"
	"strings"
)

var (
	selectsWholeNodes = regexp.MustCompile(`SelectType\s*=\s*select/linear`)
	partitionName     = regexp.MustCompile(`^PartitionName=(\S+)`)
	// Slurm 22.05 has the first spelling, and recent releases have the others.
	exclusivePartition = regexp.MustCompile(` (OverSubscribe=EXCLUSIVE|Exclusive=NODE|Exclusive=TOPO)\b`)
)

// expectedLanes returns how many lanes a task will have at least, given the output of
// "scontrol show config". It only decides how many tasks are worth their nodes: each
// task goes by what it is given. So where a site withholds the answers, it is one.
func (c *Campaign) expectedLanes(ctx context.Context, config string) (int, error) {
	cluster := OnCluster(Cluster(c.Arguments))
	partitions, err := call(ctx, "scontrol", append(cluster, "--oneliner", "--all", "show", "partition")...)
	if passing(err) {
		return 0, err
	}
	names := c.wholePartitions(config, partitions)
	if names == nil {
		return 1, nil
	}
	nodes, err := call(ctx, "sinfo", append(cluster, "--noheader", "--exact", "--partition="+strings.Join(names, ","), "--format=%c|%Z")...)
	if passing(err) {
		return 0, err
	}
	cpusPerRun, _ := setting(c.Arguments, "--cpus-per-task")
	var counts []int
	for line := range strings.Lines(nodes) {
		if cpus, threads, ok := strings.Cut(strings.TrimSpace(line), "|"); ok {
			counts = append(counts, lanes(number(cpus), number(threads), number(cpusPerRun), c.Timed))
		}
	}
	if counts == nil {
		return 1, nil
	}
	return slices.Min(counts), nil
}

// wholePartitions returns the partitions that a task may go to, or nil if it could
// share a node in one of them.
func (c *Campaign) wholePartitions(config, partitions string) (names []string) {
	chosen, _ := setting(c.Arguments, "--partition", "SBATCH_PARTITION")
	kind, exclusive := setting(c.Arguments, "--exclusive", "SBATCH_EXCLUSIVE")
	asksForWhole := exclusive && (kind == "" || kind == "exclusive")
	alwaysWhole := asksForWhole || selectsWholeNodes.MatchString(config)
	for line := range strings.Lines(partitions) {
		m := partitionName.FindStringSubmatch(line)
		if m == nil {
			continue
		}
		byDefault := chosen == "" && strings.Contains(line, " Default=YES")
		if !byDefault && !slices.Contains(strings.Split(chosen, ","), m[1]) {
			continue
		}
		if !alwaysWhole && !exclusivePartition.MatchString(line) {
			return nil
		}
		names = append(names, m[1])
	}
	return names
}
