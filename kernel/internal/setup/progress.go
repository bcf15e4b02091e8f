package setup

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/term"
)

// step runs f, and says what it is doing if that takes long enough to notice. On
// a terminal, the seconds count up.
func step(log io.Writer, doing string, f func() error) error {
	start, done := time.Now(), make(chan error, 1)
	go func() { done <- f() }()
	file, ok := log.(*os.File)
	live := ok && term.IsTerminal(int(file.Fd()))
	select {
	case err := <-done:
		return err
	case <-time.After(1500 * time.Millisecond):
	}
	fmt.Fprintf(log, "%s ... ", doing)
	for {
		var err error
		finished := false
		select {
		case err = <-done:
			finished = true
		case <-time.After(time.Second):
		}
		if live {
			fmt.Fprintf(log, "\r%s ... ", doing)
		}
		if live || finished {
			fmt.Fprintf(log, "%.0f s", time.Since(start).Seconds())
		}
		if finished {
			fmt.Fprintln(log)
			return err
		}
	}
}

// A toolError is a program's failure, with the end of its output.
type toolError struct {
	name  string
	cause error
	lines []string
}

func (e *toolError) Error() string {
	return strings.TrimSpace(fmt.Sprintf("%s: %v\n%s", e.name, e.cause, strings.Join(e.lines, "\n")))
}

// run runs a program quietly.
func run(cmd *exec.Cmd) error {
	out, err := cmd.CombinedOutput()
	if err == nil {
		return nil
	}
	e := &toolError{name: filepath.Base(cmd.Path), cause: err}
	for _, line := range strings.Split(strings.TrimSpace(string(out)), "\n") {
		if !strings.HasPrefix(line, "go: downloading ") {
			e.lines = append(e.lines, line)
		}
	}
	e.lines = e.lines[max(0, len(e.lines)-20):]
	return e
}
