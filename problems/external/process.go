package external

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/permlab/permlab/internal/procgroup"
)

// A process is one running copy of a program. It serves one goroutine at a time.
type process struct {
	Program
	cmd         *exec.Cmd
	in, out     *os.File
	inputClosed bool
	ended       chan struct{} // closed once it has ended, and status is set
	status      error
	stderr      tail

	request  []byte
	answers  lines
	answered int64
	pace     time.Duration // the time for each answer of the latest batches, at the least
}

func start(program Program) (*process, error) {
	if _, err := program.Resolve(); err != nil {
		return nil, err
	}
	theirIn, in, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer theirIn.Close()
	out, theirOut, err := answerPipe()
	if err != nil {
		in.Close()
		return nil, err
	}
	defer theirOut.Close()
	p := &process{Program: program, cmd: exec.Command(program.Argv[0], program.Argv[1:]...), in: in, out: out, ended: make(chan struct{})}
	// Ctrl-C must not reach it, or it might answer with the result of half a job.
	p.cmd.Stdin, p.cmd.Stdout, p.cmd.Stderr, p.cmd.SysProcAttr = theirIn, theirOut, &p.stderr, procgroup.Tied()
	p.cmd.WaitDelay = 100 * time.Millisecond // for standard error, which something that it started may hold
	started := make(chan error)
	go func() {
		runtime.LockOSThread() // Linux ties a child's life to the thread that started it
		defer runtime.UnlockOSThread()
		err := p.cmd.Start()
		if started <- err; err == nil {
			p.status = p.cmd.Wait()
			close(p.ended)
		}
	}()
	if err := <-started; err != nil {
		in.Close()
		out.Close()
		return nil, err
	}
	return p, nil
}

func (p *process) closeInput() {
	p.in.Close()
	p.inputClosed = true
}

func (p *process) endsWithin(d time.Duration) bool {
	select {
	case <-p.ended:
	case <-time.After(d):
	}
	return p.hasEnded()
}

func (p *process) hasEnded() bool {
	select {
	case <-p.ended:
		return true
	default:
		return false
	}
}

// end gives the process some time to end by itself, and then kills all that it has started.
func (p *process) end(grace time.Duration) {
	p.closeInput()
	p.endsWithin(grace)
	procgroup.Signal(p.cmd.Process, syscall.SIGKILL)
	<-p.ended
	p.out.Close()
}

// explain puts the program's name and last output around the cause of a failure.
func (p *process) explain(cause error) error {
	if errors.Is(cause, io.EOF) {
		how := "closed its output"
		if p.endsWithin(farewell) {
			how = "ended"
			if p.status != nil && !errors.Is(p.status, exec.ErrWaitDelay) {
				how = fmt.Sprintf("ended (%v)", p.status)
			}
		}
		cause = fmt.Errorf("%s after %d answers; it must answer every line until its input ends", how, p.answered)
	} else {
		p.endsWithin(50 * time.Millisecond) // its last words may be on their way
	}
	last := strings.TrimSpace(p.stderr.String() + string(p.answers.unread()))
	if last == "" {
		return fmt.Errorf("external: %s %w", strings.Join(p.Argv, " "), cause)
	}
	return fmt.Errorf("external: %s %w. Its last output was:\n%s", strings.Join(p.Argv, " "), cause, lastLines(last))
}

// A tail keeps the end of what is written to it.
type tail struct {
	mu   sync.Mutex
	text []byte
}

const tailSize = 2000

func (t *tail) Write(data []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.text = append(t.text, data...)
	t.text = t.text[max(0, len(t.text)-tailSize):]
	return len(data), nil
}

func (t *tail) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return string(t.text)
}

func lastLines(text string) string {
	lines := strings.Split(strings.ToValidUTF8(text[max(0, len(text)-tailSize):], ""), "\n")
	return strings.Join(lines[max(0, len(lines)-12):], "\n")
}
