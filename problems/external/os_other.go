//go:build !unix

package external

import (
	"os"
	"syscall"
	"time"

	"github.com/permlab/permlab/internal/procgroup"
)

func answerPipe() (r, w *os.File, err error) { return os.Pipe() }

// read waits as long as it takes, up to the time-out, since these pipes have no deadlines.
func (p *process) read(data []byte, _ time.Duration) (int, error) {
	defer time.AfterFunc(p.Timeout, func() { procgroup.Signal(p.cmd.Process, syscall.SIGKILL) }).Stop()
	return p.out.Read(data)
}

func nap(time.Duration) {}
