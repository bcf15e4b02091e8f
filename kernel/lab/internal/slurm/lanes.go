package slurm

import (
	"errors"
	"fmt"
	"math/bits"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
)

// A task asks for the CPUs of one run. Where it gets a whole node, it makes several
// runs at once, in lanes. Each lane is a process, so that the user's code is still
// called from one goroutine and shares no variable with another run.

// laneVariable tells a worker that it is one lane of a task, as in "2/8", from 0.
const laneVariable = "PERMLAB_LANE"

// lanes returns how many runs fit on some CPUs. The hardware threads of a core slow
// each other down, so for timed runs they count as one.
func lanes(cpus, threadsPerCore, cpusPerRun int, timed bool) int {
	if timed {
		cpus /= max(1, threadsPerCore)
	}
	return max(1, cpus/max(1, cpusPerRun))
}

// number returns 0 for text that is none.
func number(text string) int {
	n, _ := strconv.Atoi(text)
	return n
}

// Divide returns those of a task's runs that this process is to make, given how
// many CPUs it can use. If there is room for several lanes, it returns none, after
// copies of the worker have made them.
func Divide[T any](runs []T, usable int, timed bool) (ours []T, err error) {
	if place := os.Getenv(laneVariable); place != "" {
		var lane, of int
		if _, err := fmt.Sscanf(place, "%d/%d", &lane, &of); err != nil || lane < 0 || lane >= of {
			return nil, fmt.Errorf("%s is %q, which names no lane", laneVariable, place)
		}
		for i := lane; i < len(runs); i += of {
			ours = append(ours, runs[i])
		}
		return ours, nil
	}
	given, cpusPerRun := number(os.Getenv("SLURM_CPUS_ON_NODE")), number(os.Getenv("SLURM_CPUS_PER_TASK"))
	n := min(len(runs), lanes(min(given, usable), threadsPerCore(), cpusPerRun, timed))
	if n <= 1 {
		return runs, nil
	}
	return nil, runLanes(n, max(1, cpusPerRun))
}

// runLanes starts n copies of the worker and waits for them all. Signals are not
// passed on, because Slurm sends them to every process of a task.
func runLanes(n, cpusPerRun int) error {
	fmt.Printf("Making %d runs at once.\n", n)
	copies, errs := make([]*exec.Cmd, n), make([]error, n)
	for lane := range n {
		cmd := exec.Command(filepath.Join(os.Getenv(WorkerVariable), "worker"), os.Args[1:]...)
		// GOMAXPROCS keeps a lane's garbage collector off its neighbours' CPUs.
		cmd.Env = append(slices.Clone(startEnvironment), fmt.Sprintf("%s=%d/%d", laneVariable, lane, n), fmt.Sprint("GOMAXPROCS=", cpusPerRun))
		cmd.Dir, cmd.Stdout, cmd.Stderr = startDir, os.Stdout, os.Stderr
		copies[lane], errs[lane] = cmd, cmd.Start()
	}
	for lane, cmd := range copies {
		if errs[lane] == nil {
			errs[lane] = cmd.Wait()
		}
		if errs[lane] != nil {
			errs[lane] = fmt.Errorf("lane %d: %w", lane, errs[lane])
		}
	}
	return errors.Join(errs...)
}

// threadsPerCore returns 0 if the system does not say.
func threadsPerCore() (n int) {
	// The file is a mask in hexadecimal digits, with a bit for each thread of the first core.
	mask, _ := os.ReadFile("/sys/devices/system/cpu/cpu0/topology/thread_siblings")
	for _, digit := range string(mask) {
		value, _ := strconv.ParseUint(string(digit), 16, 4)
		n += bits.OnesCount64(value)
	}
	return n
}
