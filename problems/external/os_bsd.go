//go:build unix && !linux

package external

import "syscall"

func ownGroup() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

// Only Linux tells what a process waits for, so here a forgotten flush shows at the time-out.
func awaitsInput(int) bool { return false }
