package setup

import (
	"cmp"
	"errors"
	"path/filepath"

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
	config := engine.Config{Library: h.library(), Index: index, Env: h.cellEnv(t), Version: Version(), Go: t.GOVERSION}
	if cmp.Or(variable, installed) != Builtin {
		if config.GoNB, err = h.gonb(config.Env); err != nil {
			return err
		}
	}
	return engine.Serve(connectionFile, config)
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
