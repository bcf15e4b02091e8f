//go:build !linux

package external

// Only Linux tells what a process waits for, so here a forgotten flush shows at the time-out.
func awaitsInput(int) bool { return false }
