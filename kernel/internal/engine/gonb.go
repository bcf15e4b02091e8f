package engine

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/permlab/permlab/internal/procgroup"
)

// GoNB says how to start GoNB.
type GoNB struct {
	Command []string // all but --kernel and its file
	Env     []string
}

// lifeline runs its arguments, and ends their whole process group once its standard
// input closes. So even a kernel that is killed leaves neither GoNB nor a cell, and
// the cell has time to store its best so far.
const lifeline = `exec 3<&0
(trap '' INT HUP; read -r _ <&3; kill -HUP 0; sleep 5; kill -KILL 0) &
exec "$@" </dev/null 3<&-`

// A gonbProcess is GoNB, listening on sockets in a private folder.
type gonbProcess struct {
	cmd   *exec.Cmd
	dir   string
	alive context.Context // its cause is GoNB's exit
}

// The longest name of a socket file is 103 bytes on macOS.
const longestTempDir = 70

// The channels to GoNB, in the order of their numbers in its connection file.
var gonbChannels = []string{"shell", "stdin", "iopub", "control", "hb"}

// startGoNB starts GoNB with the kernel's own key, so that a message can pass
// between it and Jupyter unchanged.
func startGoNB(config GoNB, key []byte, connectionName string) (p *gonbProcess, err error) {
	parent := os.TempDir()
	if len(parent) > longestTempDir {
		parent = "/tmp"
	}
	p = new(gonbProcess)
	if p.dir, err = os.MkdirTemp(parent, "permlab-gonb-"); err != nil {
		return nil, err
	}
	if err := p.start(config, key, connectionName); err != nil {
		os.RemoveAll(p.dir)
		return nil, err
	}
	return p, nil
}

func (p *gonbProcess) start(config GoNB, key []byte, connectionName string) error {
	connection := object{"transport": "ipc", "ip": filepath.Join(p.dir, "s"), "key": string(key), "signature_scheme": "hmac-sha256"}
	for i, name := range gonbChannels {
		connection[name+"_port"] = i
	}
	text, _ := json.Marshal(connection) // it holds only strings and numbers
	// GoNB's widgets take the kernel's id from the name of the file.
	file := filepath.Join(p.dir, connectionName)
	if err := os.WriteFile(file, text, 0o600); err != nil {
		return err
	}
	log, err := os.Create(p.logFile())
	if err != nil {
		return err
	}
	defer log.Close()
	p.cmd = exec.Command("/bin/sh", slices.Concat([]string{"-c", lifeline, "sh"}, config.Command, []string{"--kernel", file})...)
	// In a group of its own, a cell does not also get the signals that are meant for the kernel.
	p.cmd.Env, p.cmd.Stdout, p.cmd.Stderr, p.cmd.SysProcAttr = config.Env, log, log, procgroup.Tied()
	if _, err := p.cmd.StdinPipe(); err != nil { // open until GoNB or the kernel ends
		return err
	}
	if err := p.cmd.Start(); err != nil {
		return err
	}
	var ended context.CancelCauseFunc
	p.alive, ended = context.WithCancelCause(context.Background())
	go func() { ended(p.lastWords(p.cmd.Wait())) }()
	return nil
}

func (p *gonbProcess) address(channel string) string {
	return fmt.Sprintf("ipc://%s-%d", filepath.Join(p.dir, "s"), slices.Index(gonbChannels, channel))
}

func (p *gonbProcess) logFile() string { return filepath.Join(p.dir, "log") }

// lastWords makes an error of GoNB's exit and the end of its log.
func (p *gonbProcess) lastWords(exit error) error {
	if exit == nil {
		exit = errors.New("exit status 0")
	}
	text, _ := os.ReadFile(p.logFile()) // the exit is news enough
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	return fmt.Errorf("GoNB has ended (%w), and with it the declarations. Its log ends:\n%s", exit, strings.Join(lines[max(0, len(lines)-30):], "\n"))
}

// close ends GoNB and all that it has started. The error says why, if it had ended already.
func (p *gonbProcess) close() error {
	err := context.Cause(p.alive)
	if err == nil {
		procgroup.Signal(p.cmd.Process, syscall.SIGKILL)
		<-p.alive.Done()
	}
	os.RemoveAll(p.dir)
	return err
}
