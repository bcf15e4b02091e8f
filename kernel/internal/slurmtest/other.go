//go:build !linux

package slurmtest

import "testing"

// Start skips the test, because the cluster needs Linux.
func Start(t *testing.T, _ ...string) {
	t.Helper()
	t.Skip("Slurm needs Linux")
}
