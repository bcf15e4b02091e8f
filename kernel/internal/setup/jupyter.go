package setup

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/permlab/permlab/internal/procgroup"
)

// A Program is a part of Jupyter.
type Program struct {
	name   string
	oldest int // major version
}

// The parts of Jupyter that the commands use.
var (
	JupyterLab = Program{"jupyter-lab", 4}
	NBConvert  = Program{"jupyter-nbconvert", 6}
)

const (
	requirements = "binder/requirements.txt"
	oldestPython = 11 // the minor version that they need
)

// version returns the version of the program in dir, or "" if it does not run or is too old.
func (p Program) version(ctx context.Context, dir string) string {
	out, err := exec.CommandContext(ctx, filepath.Join(dir, p.name), "--version").Output()
	version := strings.TrimSpace(string(out))
	major, _, _ := strings.Cut(version, ".")
	if n, _ := strconv.Atoi(major); err != nil || n < p.oldest {
		return ""
	}
	return version
}

// findJupyter returns the folder of a Jupyter that has all the programs, or "".
func (h Home) findJupyter(ctx context.Context, programs []Program) string {
	if path, err := exec.LookPath(programs[0].name); err == nil {
		dir := filepath.Dir(path)
		if !slices.ContainsFunc(programs, func(p Program) bool { return p.version(ctx, dir) == "" }) {
			return dir
		}
	}
	// The requirements are copied last, so they mark a finished environment. Its
	// Python is a link, which an upgrade of the system can break.
	installed, _ := os.ReadFile(h.path("venv", "requirements.txt"))
	if slices.Equal(installed, sourceFile(requirements)) && exec.CommandContext(ctx, h.path("venv", "bin", "python"), "-c", "import jupyter_core").Run() == nil {
		return h.path("venv", "bin")
	}
	return ""
}

// JupyterDir returns the folder of the Jupyter that the commands would use: the one on
// the PATH, or else the private one. It is "" if there is neither.
func (h Home) JupyterDir(ctx context.Context) string {
	return h.findJupyter(ctx, []Program{JupyterLab, NBConvert})
}

// findPython returns a Python that is new enough, or "". Clusters and macOS often
// keep an old python3 beside newer ones with longer names.
func findPython(ctx context.Context) string {
	names := []string{"python3"}
	for minor := oldestPython; minor < oldestPython+10; minor++ {
		names = append(names, fmt.Sprint("python3.", minor))
	}
	for _, name := range names {
		if exec.CommandContext(ctx, name, "-c", fmt.Sprintf("import sys; sys.exit(sys.version_info < (3, %d))", oldestPython)).Run() == nil {
			return name
		}
	}
	return ""
}

func (h Home) installJupyter(ctx context.Context, log io.Writer, programs []Program) (string, error) {
	if dir := h.findJupyter(ctx, programs); dir != "" || ctx.Err() != nil {
		return dir, ctx.Err()
	}
	python, list := findPython(ctx), h.path("requirements.txt")
	if python == "" {
		return "", fmt.Errorf("notebooks need JupyterLab 4 on the PATH, or Python 3.%d or later to install it with", oldestPython)
	}
	return h.path("venv", "bin"), step(log, "Installing JupyterLab in a private environment", func() error {
		if err := run(exec.CommandContext(ctx, python, "-m", "venv", "--clear", h.path("venv"))); err != nil {
			return fmt.Errorf("notebooks need JupyterLab on the PATH, or Python's venv module (on Debian and Ubuntu: apt install python3-venv)\n%w", err)
		}
		if err := place(list, sourceFile(requirements), 0o666); err != nil {
			return err
		}
		if err := run(exec.CommandContext(ctx, h.path("venv", "bin", "python"), "-m", "pip", "install", "--quiet", "--no-cache-dir", "--disable-pip-version-check", "-r", list)); err != nil {
			return fmt.Errorf("JupyterLab could not be installed; check the network, or put a JupyterLab 4 on the PATH\n%w", err)
		}
		return os.Rename(list, h.path("venv", "requirements.txt"))
	})
}

// jupyterCommand returns a command whose permlab kernel is this installation's.
// When ctx ends, it is asked to shut its kernels down.
func (in *Installation) jupyterCommand(ctx context.Context, name string, stop os.Signal, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, filepath.Join(in.jupyter, name), args...)
	list := string(filepath.ListSeparator)
	cmd.Env = append(os.Environ(),
		"JUPYTER_PATH="+strings.TrimSuffix(in.command()+list+os.Getenv("JUPYTER_PATH"), list),
		"PATH="+os.Getenv("PATH")+list+in.jupyter, "PERMLAB_ENGINE="+in.Engine)
	// Jupyter must get one signal only. At a second, as from Ctrl-C and then from this
	// command, it leaves its kernels running.
	cmd.SysProcAttr = procgroup.Own()
	cmd.Cancel, cmd.WaitDelay = func() error { return cmd.Process.Signal(stop) }, 20*time.Second
	return cmd
}
