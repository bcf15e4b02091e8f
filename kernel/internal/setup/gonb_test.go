//go:build unix

package setup

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// This builds and runs a cell with the commands that GoNB uses.
func TestGoNBReadsACellsStderrOnlyThroughTheGuard(t *testing.T) {
	h, dir := Home{dir: filepath.Join(t.TempDir(), "a cache")}, filepath.Join(t.TempDir(), "gonb_1")
	must(t, h.installGoNBScripts())
	must(t, place(h.tool(gonbPackage), nil, 0o777))
	must(t, place(h.command("permlab"), []byte("#!/bin/sh\nexec sed \"s/^/$1: /\"\n"), 0o777))
	must(t, place(filepath.Join(dir, "main.go"), []byte(`package main
import "os"
func main() { println(os.Getpid(), os.Args[1]); os.Exit(3) }`), 0o666))
	gonb, err := h.gonb(append(h.buildEnv(toolchain{}), "GONB_TMP_DIR="+dir))
	must(t, err)
	run := func(script string) (stderr string, pid int, err error) {
		var text strings.Builder
		cmd := exec.Command("sh", "-c", script)
		cmd.Dir, cmd.Env, cmd.Stderr = dir, gonb.Env, &text
		err = cmd.Run()
		return text.String(), cmd.Process.Pid, err
	}
	if stderr, _, err := run(`go mod init cell && go build -o "$GONB_TMP_DIR/gonb_1"`); err != nil {
		t.Fatal(err, stderr)
	}
	// The cell keeps the process id that GoNB signals.
	if stderr, pid, err := run(`exec "$GONB_TMP_DIR/gonb_1" "a b"`); stderr != fmt.Sprintf("guard-stderr: %d a b\n", pid) || fmt.Sprint(err) != "exit status 3" {
		t.Errorf("process %d gave %q and %v", pid, stderr, err)
	}
	must(t, os.WriteFile(filepath.Join(dir, "main.go"), []byte("package main\nfunc main() { nothing() }"), 0o666))
	if stderr, _, err := run(`go build -o "$GONB_TMP_DIR/gonb_1"`); err == nil || !strings.Contains(stderr, "undefined: nothing") || exists(filepath.Join(dir, "gonb_1")) {
		t.Errorf("a cell that does not compile gave %q and %v, or left the last one to run", stderr, err)
	}
}
