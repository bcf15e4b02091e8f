package slurm

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"
)

// Spells reports whether an argument for sbatch gives the option, as "--part=a"
// gives "--partition": sbatch takes any beginning of an option's name.
func Spells(argument, option string) bool {
	name, _, _ := strings.Cut(argument, "=")
	return len(name) > len("--") && strings.HasPrefix(option, name)
}

// setting returns the value that sbatch takes for an option: that of the last
// argument that gives it, or else that of the first of the variables that is set.
func setting(arguments []string, option string, variables ...string) (value string, given bool) {
	for _, argument := range slices.Backward(arguments) {
		if Spells(argument, option) {
			_, value, _ = strings.Cut(argument, "=")
			return value, true
		}
	}
	for _, variable := range variables {
		if value, given = os.LookupEnv(variable); given {
			return value, true
		}
	}
	return "", false
}

// Cluster returns the cluster that the arguments or the environment send jobs
// to. It is empty for the cluster of this computer.
func Cluster(arguments []string) string {
	name, _ := setting(arguments, "--clusters")
	return cmp.Or(name, os.Getenv("SLURM_CLUSTERS"), os.Getenv("SBATCH_CLUSTERS"))
}

// OnCluster returns the argument that points any of Slurm's commands at a
// cluster, or none for the cluster of this computer.
func OnCluster(name string) []string {
	if name == "" {
		return nil
	}
	return []string{"--clusters=" + name}
}

// With these options, sbatch does not just queue our script and return.
var unusable = []string{"--wrap", "--wait", "--test-only", "--help", "--usage", "--version"}

// CheckArguments refuses arguments for sbatch whose jobs could not be followed.
func CheckArguments(arguments []string) error {
	for _, argument := range arguments {
		name, value, _ := strings.Cut(argument, "=")
		isOption := strings.HasPrefix(name, "--") && name != "--"
		isUnusable := slices.ContainsFunc(unusable, func(option string) bool { return Spells(argument, option) })
		lacksCluster := Spells(argument, "--clusters") && value == ""
		if !isOption || isUnusable || lacksCluster {
			return fmt.Errorf("sbatch cannot be given %q here; write options as in --qos=long", argument)
		}
	}
	// Given several, sbatch picks one for each array, and timed runs would be mixed.
	if name := Cluster(arguments); strings.Contains(name, ",") || strings.EqualFold(name, "all") {
		return fmt.Errorf("%q stands for several clusters; name one in --clusters, SLURM_CLUSTERS or SBATCH_CLUSTERS", name)
	}
	return nil
}
