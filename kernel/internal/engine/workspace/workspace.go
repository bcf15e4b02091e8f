// Package workspace prepares the folder in which cells are built, the same for
// both engines: its module files, and the imports that a cell need not write.
package workspace

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/mod/modfile"
)

// Module is the library's module path.
const Module = "github.com/permlab/permlab"

// Create makes dir a new module that can import the library in the folder library.
func Create(dir, library string) error {
	lib, err := readModule(library)
	if err != nil {
		return err
	}
	version := lib.Go.Version
	return errors.Join(
		os.WriteFile(filepath.Join(dir, "go.work"), fmt.Appendf(nil, "go %s\n\nuse .\nuse %q\n", version, library), 0o666),
		os.WriteFile(filepath.Join(dir, "go.mod"), fmt.Appendf(nil, "module cell\n\ngo %s\n", version), 0o666),
		Link(dir, library))
}

// Link makes the module in dir require the library and all that it requires, so
// that "go get" finds nothing missing and asks no proxy about them.
func Link(dir, library string) error {
	mod, err := readModule(dir)
	if err != nil {
		return err
	}
	own := map[string]bool{}
	for _, r := range mod.Require {
		own[r.Mod.Path] = true
	}
	if own[Module] {
		return nil
	}
	lib, err := readModule(library)
	if err != nil {
		return err
	}
	mod.AddNewRequire(Module, "v0.0.0", false)
	for _, r := range lib.Require {
		if !own[r.Mod.Path] {
			mod.AddNewRequire(r.Mod.Path, r.Mod.Version, true)
		}
	}
	if err := mod.AddReplace(Module, "", library, ""); err != nil {
		return err
	}
	sums, err := os.ReadFile(filepath.Join(library, "go.sum"))
	if err != nil {
		return err
	}
	ownSums, err := os.ReadFile(filepath.Join(dir, "go.sum"))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return errors.Join(
		os.WriteFile(filepath.Join(dir, "go.sum"), append(sums, ownSums...), 0o666),
		os.WriteFile(filepath.Join(dir, "go.mod"), modfile.Format(mod.Syntax), 0o666))
}

func readModule(dir string) (*modfile.File, error) {
	name := filepath.Join(dir, "go.mod")
	text, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	return modfile.Parse(name, text, nil)
}
