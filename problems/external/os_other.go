//go:build !unix

package external

import (
	"os"
	"syscall"
	"time"
)

func ownGroup() *syscall.SysProcAttr { return nil }

func killGroup(p *os.Process) {
	_ = p.Kill() // it may have ended
}

func awaitsInput(int) bool { return false }

func answerPipe() (r, w *os.File, err error) { return os.Pipe() }

// read waits as long as it takes, up to the time-out, since these pipes have no deadlines.
func (p *process) read(data []byte, _ time.Duration) (int, error) {
	defer time.AfterFunc(p.Timeout, func() { killGroup(p.cmd.Process) }).Stop()
	return p.out.Read(data)
}

func nap(time.Duration) {}
