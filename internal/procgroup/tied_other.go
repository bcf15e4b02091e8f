//go:build !linux

package procgroup

import "syscall"

// Tied is Own, since only Linux can end a child whose parent has been killed.
func Tied() *syscall.SysProcAttr { return Own() }
