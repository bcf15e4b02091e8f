//go:build unix

package engine

import (
	"os"
	"syscall"
)

func newFIFO(path string) (*os.File, error) {
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		return nil, &os.PathError{Op: "mkfifo", Path: path, Err: err}
	}
	return os.OpenFile(path, os.O_RDWR, 0)
}

// readReady reads what a pipe from os.Pipe holds, without waiting for more.
func readReady(pipe *os.File, buffer []byte) (n int) {
	if raw, err := pipe.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) { n, _ = syscall.Read(int(fd), buffer) }) // an error means that nothing is ready
	}
	return max(n, 0)
}
