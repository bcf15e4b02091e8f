package slurm

import (
	"slices"
	"testing"
)

func TestLanesFitTheCores(t *testing.T) {
	for _, c := range []struct {
		cpus, threads, perRun int
		timed                 bool
		want                  int
	}{
		{128, 2, 1, false, 128},
		{128, 2, 1, true, 64},
		{128, 2, 5, true, 12},
		{2, 2, 1, true, 1}, // one CPU was asked for, and a core given
		{4, 2, 4, true, 1},
		{0, 0, 0, true, 1},
	} {
		if got := lanes(c.cpus, c.threads, c.perRun, c.timed); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}

func TestDivide(t *testing.T) {
	runs := []int{0, 1, 2, 3, 4}
	t.Setenv("SLURM_CPUS_ON_NODE", "64")
	t.Setenv("SLURM_CPUS_PER_TASK", "1")
	for lane, want := range map[string][]int{"": runs, "0/2": {0, 2, 4}, "1/2": {1, 3}, "2/2": nil, "x": nil} {
		t.Setenv(laneVariable, lane)
		// The process can use one CPU, whatever Slurm says.
		if got, err := Divide(runs, 1, false); !slices.Equal(got, want) || (err != nil) != (want == nil) {
			t.Errorf("lane %q: got %v, %v", lane, got, err)
		}
	}
}
