package engine

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"syscall"
	"time"

	"github.com/permlab/permlab/internal/procgroup"
	"github.com/permlab/permlab/kernel/internal/display"
)

// grace is how long an interrupted program has to end by itself, as in GoNB.
const grace = 5 * time.Second

// supervise runs cmd. If ctx ends, it interrupts cmd and all that cmd has started.
func supervise(ctx context.Context, cmd *exec.Cmd) error {
	runtime.LockOSThread() // Linux ties a child's life to the thread that started it
	defer runtime.UnlockOSThread()
	cmd.SysProcAttr = procgroup.Tied()
	if err := cmd.Start(); err != nil {
		return err
	}
	done := make(chan error, 1)
	go func() { done <- cmd.Wait() }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	}
	procgroup.Signal(cmd.Process, syscall.SIGINT)
	defer time.AfterFunc(grace, func() { procgroup.Signal(cmd.Process, syscall.SIGKILL) }).Stop()
	if <-done != nil {
		return errInterrupted
	}
	return nil
}

// run runs cmd with its output going to the notebook, and returns the end of what
// it wrote to standard error.
func (s *session) run(ctx context.Context, cmd *exec.Cmd, out output) (stderr string, err error) {
	dir, err := os.MkdirTemp(s.dir, "pipes")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(dir)
	pipe, back := filepath.Join(dir, "display"), filepath.Join(dir, "back")
	// Opened both ways, a FIFO does not wait for the program, which may never open it.
	holder, err := newFIFO(pipe)
	if err != nil {
		return "", err
	}
	defer holder.Close()
	acks, err := newFIFO(back)
	if err != nil {
		return "", err
	}
	defer acks.Close()
	displays, err := os.Open(pipe)
	if err != nil {
		return "", err
	}
	defer displays.Close()
	streams, err := newStreams(cmd, out)
	if err != nil {
		return "", err
	}

	received := make(chan error, 1)
	go func() {
		received <- display.Receive(displays, acks, func(id string, b display.Bundle) {
			streams.after(func() { s.show(id, b, out) })
		})
		// Should the stream be unreadable, the program must not wait for an answer.
		acks.Close()
		displays.Close()
		holder.Close()
	}()
	cmd.Env = append(slices.Clone(s.Env), display.PipeVariable+"="+pipe, display.BackVariable+"="+back)
	err = supervise(ctx, cmd)
	holder.Close()
	select {
	case failure := <-received:
		if err == nil && failure != nil {
			err = errors.New("the cell's display output needs GoNB, or is damaged: " + failure.Error())
		}
	case <-time.After(time.Second): // something left in the background holds the pipe
	}
	return streams.close(), err
}

func (s *session) show(id string, b display.Bundle, out output) {
	kind, transient := "display_data", object{}
	if id != "" {
		if s.shown[id] {
			kind = "update_display_data"
		}
		s.shown[id], transient["display_id"] = true, id
	}
	if b == nil {
		b = object{}
	}
	out(kind, object{"data": b, "metadata": object{}, "transient": transient})
}
