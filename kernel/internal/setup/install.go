package setup

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"github.com/permlab/permlab/kernel/internal/engine/workspace"
)

// An Installation is a finished set-up.
type Installation struct {
	Home
	Engine  string
	jupyter string // the folder of Jupyter's programs
}

// Install sets up whatever is missing, with progress on log. The engine is Auto,
// GoNB, Builtin, or "" for PERMLAB_ENGINE or else the last choice. Jupyter must
// have the given programs.
func Install(ctx context.Context, log io.Writer, engine string, programs ...Program) (*Installation, error) {
	if runtime.GOOS == "windows" {
		return nil, errors.New("notebooks need Linux or macOS; on Windows, use WSL or Docker")
	}
	h, err := Find()
	if err != nil {
		return nil, err
	}
	variable, err := engineVariable()
	if err != nil {
		return nil, err
	}
	t, err := findGo()
	if err != nil {
		return nil, err
	}
	unlock, err := h.lock(ctx, log)
	if err != nil {
		return nil, err
	}
	defer unlock()

	s, in := h.settings(), &Installation{Home: h}
	s.GoDir = filepath.Join(t.GOROOT, "bin")
	if engine == Auto {
		s.Engine, s.NoGoNB = "", ""
	} else if engine != "" {
		s.Engine = engine
	}
	if engine == "" || engine == Auto {
		engine = cmp.Or(variable, s.Engine)
	}
	if in.Engine, err = h.installEngine(ctx, log, engine, &s); err == nil {
		err = writeJSON(h.path("settings.json"), s)
	}
	if err == nil {
		in.jupyter, err = h.installJupyter(ctx, log, programs)
	}
	if err == nil {
		err = h.installLibrary(ctx, log, h.buildEnv(t))
	}
	if err == nil {
		err = h.installKernel(in.Engine)
	}
	if ctx.Err() != nil {
		return nil, errors.New("the set-up was interrupted; it goes on from there next time")
	}
	if err != nil {
		return nil, err
	}
	h.prune()
	return in, nil
}

// lock waits until no other set-up is running.
func (h Home) lock(ctx context.Context, log io.Writer) (unlock func(), err error) {
	if err := os.MkdirAll(h.dir, 0o777); err != nil {
		return nil, err
	}
	lock := flock.New(h.path("lock"))
	_ = step(log, "Waiting for another set-up", func() error {
		_, err := lock.TryLockContext(ctx, 100*time.Millisecond)
		return err // some cluster file systems have no locks, and the set-up must work there too
	})
	return func() { lock.Close() }, ctx.Err()
}

// installEngine returns the engine to use, given the one that is wanted, if any.
func (h Home) installEngine(ctx context.Context, log io.Writer, wanted string, s *settings) (string, error) {
	switch {
	case wanted == Builtin:
		return Builtin, nil
	case exists(h.tool(gonbPackage)):
		return GoNB, nil
	case wanted == "" && s.NoGoNB != "":
		return Builtin, nil
	}
	s.NoGoNB = ""
	err := step(log, "Installing GoNB", func() error { return run(h.goInstall(ctx, gonbPackage)) })
	var failure *toolError
	if !errors.As(err, &failure) || ctx.Err() != nil {
		return GoNB, err
	}
	if wanted == GoNB {
		return "", fmt.Errorf("GoNB cannot be installed; the built-in engine (--engine builtin) needs no download\n%w", err)
	}
	s.NoGoNB = cmp.Or(strings.Join(strings.Fields(strings.Join(failure.lines, " ")), " "), failure.cause.Error())
	fmt.Fprintln(log, `GoNB cannot be installed, so cells will use the built-in engine ("permlab doctor" says why).`)
	return Builtin, nil
}

// installLibrary unpacks the library, compiles it as cells will, and lists its packages.
func (h Home) installLibrary(ctx context.Context, log io.Writer, env []string) error {
	if err := h.unpack(); err != nil {
		return err
	}
	env = append(env, "GOWORK=off")
	goCommand := func(args ...string) func() error {
		cmd := exec.CommandContext(ctx, "go", args...)
		cmd.Dir, cmd.Env = h.library(), env
		return func() error { return run(cmd) }
	}
	// What cells cannot do without, the build asks for again and reports.
	complete := step(log, "Downloading Go modules", goCommand("mod", "download")) == nil
	var index workspace.Index
	if !complete || readJSON(h.command("packages.json"), &index) != nil {
		var err error
		if index, err = workspace.NewIndex(ctx, h.library(), env); err != nil {
			return err
		}
	}
	build := []string{"build", "flag"}
	for _, packages := range index {
		for _, p := range packages {
			if strings.HasPrefix(p.Path, workspace.Module+"/") {
				build = append(build, p.Path)
			}
		}
	}
	if err := step(log, "Compiling the library", goCommand(build...)); err != nil {
		return err
	}
	return writeJSON(h.command("packages.json"), index)
}

// A kernelspec is Jupyter's kernel.json.
type kernelspec struct {
	Argv        []string `json:"argv"`
	DisplayName string   `json:"display_name"`
	Language    string   `json:"language"`
	// By default Jupyter interrupts with a signal, which some clients send to the cell too.
	InterruptMode string `json:"interrupt_mode"`
}

// installKernel copies the running command, which may be the temporary one of "go
// run", and registers the copy. The second kernelspec is for the Jupyter that this
// command starts, which so keeps its version whatever is installed meanwhile.
func (h Home) installKernel(engine string) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	program, err := os.ReadFile(self)
	if err != nil {
		return err
	}
	spec := kernelspec{[]string{h.command("permlab"), "kernel", engine, "{connection_file}"}, "Go (permlab)", "go", "message"}
	return errors.Join(
		h.installGoNBScripts(),
		place(h.command("permlab"), program, 0o777),
		place(h.command(toolScriptName), []byte(toolScript), 0o777),
		place(h.command("goimports"), []byte("#!/bin/sh\nexec \"${0%/*}/permlab\" goimports \"$@\"\n"), 0o777),
		writeJSON(h.command("kernels", "permlab", "kernel.json"), spec),
		writeJSON(filepath.Join(h.spec, "kernel.json"), spec))
}

// prune removes the other versions that no set-up has used for a month.
func (h Home) prune() {
	now := time.Now()
	for _, current := range []string{h.library(), h.command()} {
		if os.Chtimes(current, now, now) != nil {
			continue
		}
		versions, _ := os.ReadDir(filepath.Dir(current)) // pruning is a courtesy
		for _, v := range versions {
			if info, err := v.Info(); err == nil && now.Sub(info.ModTime()) > 30*24*time.Hour {
				os.RemoveAll(filepath.Join(filepath.Dir(current), v.Name()))
			}
		}
	}
}

// readSpec returns the user's kernelspec, if a set-up wrote it.
func (h Home) readSpec() (spec kernelspec, ours bool) {
	err := readJSON(filepath.Join(h.spec, "kernel.json"), &spec)
	return spec, err == nil && len(spec.Argv) == 4 && filepath.Base(spec.Argv[0]) == "permlab" && spec.Argv[1] == "kernel"
}

// Uninstall removes what Install added, and returns the paths that it removed.
func (h Home) Uninstall() (removed []string, err error) {
	if _, ours := h.readSpec(); ours {
		file := filepath.Join(h.spec, "kernel.json")
		if err := os.Remove(file); err != nil {
			return nil, err
		}
		removed = append(removed, file)
		os.Remove(h.spec) // only if it is empty
	}
	if exists(h.dir) {
		if err := os.RemoveAll(h.dir); err != nil {
			return removed, err
		}
		removed = append(removed, h.dir)
		os.Remove(filepath.Dir(h.dir)) // unless it holds downloaded instances
	}
	return removed, nil
}
