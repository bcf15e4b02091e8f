package setup

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/permlab/permlab/kernel/internal/engine"
	"github.com/permlab/permlab/kernel/internal/engine/workspace"
)

// Kernel is what the kernelspec runs: the engine that PERMLAB_ENGINE names, or
// else the one that was installed.
func (h Home) Kernel(installed, connectionFile string) error {
	variable, err := engineVariable()
	if err != nil {
		return err
	}
	if err := h.extendPath(); err != nil {
		return err
	}
	t, err := findGo()
	if err != nil {
		return err
	}
	index, err := h.index()
	if err != nil {
		return err
	}
	if cmp.Or(variable, installed) == Builtin {
		return engine.Serve(connectionFile, engine.Config{Library: h.library(), Index: index, Env: h.cellEnv(t), Version: Version(), Go: t.GOVERSION})
	}
	gonb := h.tool(gonbPackage)
	if !exists(gonb) {
		return errors.New(`GoNB is not installed; run "permlab install --engine gonb"`)
	}
	if strings.Contains(h.library(), ",") {
		return fmt.Errorf("GoNB cannot use %s, which has a comma; set XDG_CACHE_HOME to another folder", h.dir)
	}
	return syscall.Exec(gonb, []string{gonb, "--kernel", connectionFile, "-go_work=" + h.library(), "-raw_error"}, lastOfEach(h.cellEnv(t)))
}

// lastOfEach keeps the last value of each variable, as package exec does.
func lastOfEach(env []string) (unique []string) {
	seen := map[string]bool{}
	for i := len(env) - 1; i >= 0; i-- {
		if name, _, _ := strings.Cut(env[i], "="); !seen[name] {
			seen[name], unique = true, append(unique, env[i])
		}
	}
	return unique
}

func (h Home) index() (index workspace.Index, err error) {
	if err := readJSON(h.command("packages.json"), &index); err != nil || !exists(h.library()) {
		return nil, errors.New(`the set-up is incomplete; run "permlab install"`)
	}
	return index, nil
}

// Goimports is the goimports that GoNB runs on each cell's program. That comes
// just before its "go get", which must find the library already required.
func (h Home) Goimports(file string) error {
	index, err := h.index()
	if err != nil {
		return err
	}
	if dir := filepath.Dir(file); exists(filepath.Join(dir, "go.mod")) {
		if err := workspace.Link(dir, h.library()); err != nil {
			return err
		}
	}
	return index.FixImports(file)
}
