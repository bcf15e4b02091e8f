//go:build !unix

package engine

import (
	"errors"
	"os"
	"syscall"
)

func newFIFO(string) (*os.File, error) {
	return nil, errors.New("cells need Linux or macOS; on Windows, use WSL or Docker")
}

func readReady(*os.File, []byte) int { return 0 }

func ownGroup() *syscall.SysProcAttr { return nil }

func signalGroup(p *os.Process, _ syscall.Signal) { _ = p.Kill() }
