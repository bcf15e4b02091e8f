//go:build unix

package main

import (
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// exportedValues returns each run's algorithm, instance, seed, value and evaluations.
func exportedValues(t *testing.T, store string) (lines []string) {
	t.Helper()
	out, err := exec.Command("permlab", "export", "--store", store).Output()
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(out))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		lines = append(lines, strings.Join(row[:5], " "))
	}
	return lines
}

func TestBrokenExperimentResumes(t *testing.T) {
	experiment := func(store, workers string) *exec.Cmd {
		return exec.Command("permlab", "run", "--store", store, "--workers", workers,
			"--problems", "ta001,ta031", "--algorithms", "pgomea,qgomea", "--seeds", "1-10", "--evaluations", "2e5")
	}
	unbroken, broken := t.TempDir(), t.TempDir()
	stored := func() int {
		files, _ := filepath.Glob(filepath.Join(broken, "*/*/seed-*.json"))
		return len(files)
	}
	if out, err := experiment(unbroken, "2").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}

	// No file may grow past 512 bytes, as on a full disk.
	full := exec.Command("sh", append([]string{"-c", `ulimit -f 1 && exec "$@"`, "sh"}, experiment(broken, "2").Args...)...)
	if out, err := full.CombinedOutput(); err == nil || !strings.Contains(string(out), "could not be stored") || stored() > 0 {
		t.Fatalf("%v, with %d files\n%s", err, stored(), out)
	}
	for _, stop := range []struct {
		workers string
		signal  os.Signal
	}{{"1", os.Kill}, {"3", os.Kill}, {"2", os.Interrupt}} {
		cmd, before := experiment(broken, stop.workers), stored()
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		for deadline := time.Now().Add(time.Minute); stored() < before+3 && time.Now().Before(deadline); {
			time.Sleep(time.Millisecond)
		}
		if cmd.Process.Signal(stop.signal) != nil || cmd.Wait() == nil || stored() >= 40 {
			t.Fatalf("%v did not stop the experiment midway", stop.signal)
		}
	}
	if out, err := experiment(broken, "4").CombinedOutput(); err != nil || !strings.Contains(string(out), "loaded") {
		t.Fatalf("%v\n%s", err, out)
	}
	if got, want := exportedValues(t, broken), exportedValues(t, unbroken); len(want) != 40 || !slices.Equal(got, want) || stored() != 40 {
		t.Errorf("%d files hold %q\nwant %q", stored(), got, want)
	}
}
