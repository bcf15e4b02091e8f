//go:build unix

package procgroup

import (
	"os"
	"syscall"
)

// Own returns the attributes of a child with a group of its own.
func Own() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

// Signal sends a signal to such a child and all that it has started.
func Signal(p *os.Process, s syscall.Signal) {
	_ = syscall.Kill(-p.Pid, s) // they may all have ended
}
