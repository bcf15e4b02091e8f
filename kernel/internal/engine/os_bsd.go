//go:build unix && !linux

package engine

import "syscall"

// Only Linux can end a cell whose kernel has been killed.
func dieWithParent(*syscall.SysProcAttr) {}
