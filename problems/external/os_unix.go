//go:build unix

package external

import (
	"errors"
	"os"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// answerPipe is like os.Pipe, but Go's poller does not watch it. That would be woken by
// every answer, at a cost to the program that is above that of a quick objective.
func answerPipe() (r, w *os.File, err error) {
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	var ends [2]int
	if err := syscall.Pipe(ends[:]); err != nil {
		return nil, nil, err
	}
	syscall.CloseOnExec(ends[0])
	syscall.CloseOnExec(ends[1])
	return os.NewFile(uintptr(ends[0]), "answers"), os.NewFile(uintptr(ends[1]), "answers"), nil
}

// read reads what the program has printed, and nothing if that takes longer than patience.
func (p *process) read(data []byte, patience time.Duration) (int, error) {
	ready, err := unix.Poll([]unix.PollFd{{Fd: int32(p.out.Fd()), Events: unix.POLLIN}}, int(patience.Milliseconds()))
	switch {
	case errors.Is(err, unix.EINTR) || err == nil && ready == 0:
		return 0, nil
	case err != nil:
		return 0, err
	}
	return p.out.Read(data)
}

// nap is time.Sleep, which on an idle process takes a millisecond at least.
func nap(d time.Duration) {
	_, _ = unix.Select(0, nil, nil, nil, new(unix.NsecToTimeval(int64(d)))) // waking early does no harm
}
