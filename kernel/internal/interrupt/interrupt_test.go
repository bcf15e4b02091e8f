//go:build unix

package interrupt

import (
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"syscall"
	"testing"
	"time"
)

// inChild runs f in a process of its own, which a signal may end. It returns how that ended.
func inChild(t *testing.T, f func()) string {
	if os.Getenv("INTERRUPT_TEST") == t.Name() {
		f()
		os.Exit(7)
	}
	// A child inherits signals that are ignored, as under nohup, but not those that are caught.
	caught := make(chan os.Signal, 1)
	signal.Notify(caught, syscall.SIGHUP, syscall.SIGINT)
	defer signal.Stop(caught)
	cmd := exec.Command(os.Args[0], "-test.timeout=2m", "-test.run=^"+t.Name()+"$")
	cmd.Env = append(os.Environ(), "INTERRUPT_TEST="+t.Name())
	out, err := cmd.CombinedOutput()
	return fmt.Sprint(string(out), err)
}

const survived = "exit status 7"

// raise returns once the process has handled s: signals are handled in the order of
// their numbers, and that of a window's change is higher than the others here.
func raise(s syscall.Signal) {
	handled := make(chan os.Signal, 1)
	signal.Notify(handled, syscall.SIGWINCH)
	_ = syscall.Kill(os.Getpid(), s)
	_ = syscall.Kill(os.Getpid(), syscall.SIGWINCH)
	<-handled
}

// Jupyter signalled the kernel's whole group and GoNB forwarded a copy. The second
// signal came after the run had ended and before it was shown, and killed the cell.
func TestSignalsCloseTogetherAreOne(t *testing.T) {
	for _, s := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		t.Run(s.String(), func(t *testing.T) {
			if end := inChild(t, func() {
				echoWindow = time.Hour
				ctx, release := Context()
				raise(s)
				<-ctx.Done()
				raise(s)
				release()
				for range 100 {
					raise(s)
				}
			}); end != survived {
				t.Error(end)
			}
		})
	}
}

func TestALaterSignalEndsTheProcess(t *testing.T) {
	if end := inChild(t, func() {
		echoWindow = 0
		ctx, _ := Context()
		raise(syscall.SIGINT)
		for <-ctx.Done(); ; runtime.Gosched() {
			raise(syscall.SIGINT)
		}
	}); end != "signal: interrupt" {
		t.Error(end)
	}
}

func TestASignalAfterReleaseEndsTheProcess(t *testing.T) {
	if end := inChild(t, func() {
		echoWindow = time.Hour
		_, release := Context()
		release()
		for {
			raise(syscall.SIGINT)
		}
	}); end != "signal: interrupt" {
		t.Error(end)
	}
}

func TestNohupStillHolds(t *testing.T) {
	if end := inChild(t, func() {
		signal.Ignore(syscall.SIGHUP)
		Context()
		if !signal.Ignored(syscall.SIGHUP) {
			fmt.Print("a hang-up would end the run; ")
		}
	}); end != survived {
		t.Error(end)
	}
}
