//go:build !unix

package setup

import "syscall"

func ownGroup() *syscall.SysProcAttr { return nil }
