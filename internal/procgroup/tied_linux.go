package procgroup

import "syscall"

// Tied is like Own, and the child is killed when the thread that started it ends.
func Tied() *syscall.SysProcAttr {
	attr := Own()
	attr.Pdeathsig = syscall.SIGKILL
	return attr
}
