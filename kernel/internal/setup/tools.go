package setup

import (
	"context"
	"os"
	"os/exec"
	"path"
	"strings"

	"github.com/gofrs/flock"
)

const (
	gonbPackage  = "github.com/janpfeifer/gonb@v0.11.4"
	goplsPackage = "golang.org/x/tools/gopls@v0.23.0"
)

func (h Home) toolDir(pkg string) string { return h.path("tools", path.Base(pkg)) }

// tool returns where the program of a pinned package is installed.
func (h Home) tool(pkg string) string {
	name, _, _ := strings.Cut(path.Base(pkg), "@")
	return h.path("tools", path.Base(pkg), name)
}

func (h Home) goInstall(ctx context.Context, pkg string, prefix ...string) *exec.Cmd {
	args := append(prefix, "go", "install", pkg)
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Dir, cmd.Env = h.dir, append(os.Environ(), "GOBIN="+h.toolDir(pkg), "GOWORK=off", "GOFLAGS=-buildvcs=false", "CGO_ENABLED=0")
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	return cmd
}

// gopls returns the path of gopls, or "".
func (h Home) gopls() string {
	if found, err := exec.LookPath("gopls"); err == nil {
		return found
	}
	if exists(h.tool(goplsPackage)) {
		return h.tool(goplsPackage)
	}
	return ""
}

// HasGopls reports whether cells have completion.
func (h Home) HasGopls() bool { return h.gopls() != "" }

// BuildGopls builds gopls at low priority, unless it is there or being built.
func (h Home) BuildGopls(ctx context.Context) error {
	lock := flock.New(h.path("gopls.lock"))
	if free, err := lock.TryLock(); !free {
		return err
	}
	defer lock.Close()
	if h.HasGopls() {
		return nil
	}
	return run(h.goInstall(ctx, goplsPackage, "nice", "-n", "19"))
}

// StartGopls leaves a process behind that builds gopls.
func (h Home) StartGopls() error {
	cmd := exec.Command(h.command("permlab"), "build-gopls")
	if err := cmd.Start(); err != nil {
		return err
	}
	return cmd.Process.Release()
}
