package slurm

import (
	"strings"
	"testing"
)

func TestArgumentsThatAreRefused(t *testing.T) {
	t.Setenv("SLURM_CLUSTERS", "")
	t.Setenv("SBATCH_CLUSTERS", "")
	for _, argument := range strings.Fields("-Mfar far -- --wrap=x --wr=x --wait --test --help --cluster --clusters= --clusters=a,b --cluster=ALL --clus=a,b") {
		if CheckArguments([]string{argument}) == nil {
			t.Errorf("%s was let through", argument)
		}
	}
	allowed := strings.Fields("--qos=long --wait-all-nodes=1 --time=5 --cluster-constraint=a,b --clusters=far")
	if err := CheckArguments(allowed); err != nil {
		t.Error(err)
	}
	t.Setenv("SBATCH_CLUSTERS", "a,b")
	if err := CheckArguments(nil); err == nil || !strings.Contains(err.Error(), "several clusters") {
		t.Errorf("with two clusters in the environment: %v", err)
	}
}

// The order is that of sbatch: see env_vars in its opt.c.
func TestClusterInAnySpelling(t *testing.T) {
	for _, c := range []struct{ arguments, slurm, sbatch, want string }{
		{"--cluster-constraint=a --constraint=b", "", "", ""},
		{"--clusters=a", "b", "c", "a"},
		{"--clusters=a --cluster=b", "", "", "b"},
		{"--clust=a", "", "", "a"},
		{"", "b", "c", "b"},
		{"", "", "c", "c"},
	} {
		t.Setenv("SLURM_CLUSTERS", c.slurm)
		t.Setenv("SBATCH_CLUSTERS", c.sbatch)
		if got := Cluster(strings.Fields(c.arguments)); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}
