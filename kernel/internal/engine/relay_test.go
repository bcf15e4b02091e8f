//go:build unix

package engine

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"

	"github.com/permlab/permlab/internal/procgroup"
)

func TestMain(m *testing.M) {
	if len(os.Args) == 3 && os.Args[1] == "--kernel" {
		fakeGoNB(os.Args[2])
	}
	os.Exit(m.Run())
}

// A client is Jupyter's side of a kernel on the fake GoNB.
type client struct {
	kernel
	t       *testing.T
	control zmq4.Socket
	ended   chan error
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func startClient(t *testing.T) *client {
	dir := must(os.MkdirTemp("", "relay")) // short enough for a socket's name
	t.Cleanup(func() { os.RemoveAll(dir) })
	file, connection := filepath.Join(dir, "kernel.json"), object{"transport": "ipc", "ip": dir + "/s", "key": "key", "signature_scheme": "hmac-sha256"}
	for _, name := range gonbChannels {
		connection[name+"_port"] = name
	}
	if err := os.WriteFile(file, must(json.Marshal(connection)), 0o600); err != nil {
		t.Fatal(err)
	}
	c := &client{t: t, ended: make(chan error, 1)}
	c.key = []byte("key")
	config := Config{GoNB: &GoNB{Command: []string{must(os.Executable())}, Env: append(os.Environ(), "GONB_TMP_DIR="+t.TempDir())}}
	go func() {
		c.ended <- Serve(file, config)
		close(c.ended)
	}()
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	options := []zmq4.Option{zmq4.WithID(zmq4.SocketIdentity("client")), zmq4.WithDialerRetry(10 * time.Millisecond), zmq4.WithDialerMaxRetries(-1)}
	c.shell, c.stdin, c.control, c.iopub = zmq4.NewDealer(ctx, options...), zmq4.NewDealer(ctx, options...), zmq4.NewDealer(ctx, options...), zmq4.NewSub(ctx, options...)
	for name, socket := range map[string]zmq4.Socket{"shell": c.shell, "stdin": c.stdin, "control": c.control, "iopub": c.iopub} {
		if err := socket.Dial("ipc://" + dir + "/s-" + name); err != nil {
			t.Fatal(err)
		}
	}
	if err := c.iopub.SetOption(zmq4.OptionSubscribe, ""); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		c.ask(c.control, "shutdown_request", "")
		if err := <-c.ended; err != nil {
			t.Error(err)
		}
		cancel()
	})
	// Once the kernel has answered, it has long had the subscription.
	c.ask(c.shell, "kernel_info_request", "")
	c.expect(c.shell, "status", "ok")
	return c
}

func (c *client) ask(socket zmq4.Socket, kind, code string) {
	c.send(socket, nil, &request{header: []byte("{}")}, kind, object{"code": code})
}

func (c *client) run(cells ...string) {
	for _, cell := range cells {
		c.ask(c.shell, "execute_request", cell)
	}
}

// expect checks a field of the next messages that have it.
func (c *client) expect(socket zmq4.Socket, field string, wants ...string) {
	c.t.Helper()
	for len(wants) > 0 {
		_, _, parts, err := split(must(socket.Recv()).Frames)
		if err != nil {
			c.t.Fatal(err)
		}
		if got, ok := (gonbMessage{content: parts[3]}).fields()[field]; ok {
			if got != wants[0] {
				c.t.Fatalf("%s is %q, want %q", field, got, wants[0])
			}
			wants = wants[1:]
		}
	}
}

func TestOneInterruptStopsACompilingCellAndItsQueue(t *testing.T) {
	c := startClient(t)
	c.run("long", "long", "queued")
	c.expect(c.iopub, "text", "compiling")
	c.ask(c.control, "interrupt_request", "")
	c.expect(c.iopub, "text", "best so far")
	c.expect(c.shell, "status", "error", "aborted", "aborted")
	c.run("next")
	c.expect(c.iopub, "text", "next")
	c.expect(c.shell, "status", "ok")
}

func TestAnErrorStopsTheQueueThatAWidgetPasses(t *testing.T) {
	c := startClient(t)
	c.run("fail", "queued")
	c.expect(c.iopub, "text", "waiting")
	c.ask(c.shell, "comm_msg", "")
	c.expect(c.shell, "status", "error", "aborted")
}

func TestOnlySignedInputReachesGoNB(t *testing.T) {
	c := startClient(t)
	c.run("input")
	must(c.stdin.Recv())
	forward(c.stdin, [][]byte{[]byte("not signed")})
	c.ask(c.stdin, "input_reply", "typed")
	c.expect(c.iopub, "text", "typed")
}

func TestTheCellSaysWhyGoNBEnded(t *testing.T) {
	c := startClient(t)
	c.run("crash")
	c.expect(c.iopub, "evalue", "GoNB has ended (exit status 1), and with it the declarations. Its log ends:")
	if err := <-c.ended; !strings.Contains(fmt.Sprint(err), "negative Repeat count") {
		t.Errorf("the kernel ended with %v", err)
	}
}

// A kernel that is killed closes the lifeline, and can do no more.
func TestTheLifelineHangsUpOnACellAndThenKillsIt(t *testing.T) {
	t.Parallel()
	cmd := exec.Command("/bin/sh", "-c", lifeline, "sh", "sh", "-c", `trap 'echo stored' HUP; echo started; while :; do sleep 1; done`)
	cmd.SysProcAttr = procgroup.Tied()
	line, out := must(cmd.StdinPipe()), must(cmd.StdoutPipe())
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	must(io.ReadFull(out, make([]byte, len("started\n"))))
	line.Close()
	if rest, end := must(io.ReadAll(out)), cmd.Wait(); string(rest) != "stored\n" || fmt.Sprint(end) != "signal: killed" {
		t.Errorf("it said %q and ended with %v", rest, end)
	}
}
