//go:build !unix

package procgroup

import (
	"os"
	"syscall"
)

// Own returns no attributes.
func Own() *syscall.SysProcAttr { return nil }

// Signal kills the child.
func Signal(p *os.Process, _ syscall.Signal) {
	_ = p.Kill() // it may have ended
}
