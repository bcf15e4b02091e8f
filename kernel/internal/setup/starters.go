package setup

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

const (
	tour          = "01-tour.ipynb"
	paperNotebook = "paper.ipynb"
)

// starters returns the embedded notebooks and the files beside them, by name.
func starters() map[string][]byte {
	files := map[string][]byte{}
	for _, name := range sourceFiles() {
		if path.Dir(name) == "notebooks" {
			files[path.Base(name)] = sourceFile(name)
		}
	}
	return files
}

// visible lists what dir holds, apart from hidden files. A missing folder holds nothing.
func visible(dir string) ([]string, error) {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var names []string
	for _, e := range entries {
		if !strings.HasPrefix(e.Name(), ".") {
			names = append(names, e.Name())
		}
	}
	return names, nil
}

// DefaultFolder returns where "permlab lab" opens: the working folder if it is empty
// or has notebooks, or else a folder of its own. So in a checkout it opens copies,
// which Jupyter's autosave may change.
func DefaultFolder() string {
	names, _ := visible(".") // if it cannot be read, the next step reports that
	if names == nil || slices.ContainsFunc(names, func(name string) bool { return filepath.Ext(name) == ".ipynb" }) {
		return "."
	}
	return "permlab-notebooks"
}

// OfferStarters writes the starter notebooks to dir if it is empty or missing, and
// reports whether it did.
func OfferStarters(dir string) (bool, error) {
	if names, err := visible(dir); names != nil || err != nil {
		return false, err
	}
	return true, writeFiles(dir, starters())
}

// writeFiles creates files under dir, or none if one of them is there already.
func writeFiles(dir string, files map[string][]byte) error {
	for name := range files {
		if _, err := os.Lstat(filepath.Join(dir, name)); err == nil {
			return fmt.Errorf("%s exists already; nothing was written", filepath.Join(dir, name))
		}
	}
	for name, data := range files {
		if err := place(filepath.Join(dir, name), data, 0o666); err != nil {
			return err
		}
	}
	return nil
}

// firstNotebook returns the notebook to open in dir, or "".
func firstNotebook(dir string) string {
	for _, name := range []string{paperNotebook, tour} {
		if exists(filepath.Join(dir, name)) {
			return name
		}
	}
	return ""
}

// trustStarters lets Jupyter show the stored outputs of the notebooks in dir that
// are, byte for byte, our own. Untrusted, they still open and run.
func (in *Installation) trustStarters(ctx context.Context, dir string) {
	var ours []string
	for name, data := range starters() {
		if found, _ := os.ReadFile(filepath.Join(dir, name)); filepath.Ext(name) == ".ipynb" && slices.Equal(found, data) {
			ours = append(ours, name)
		}
	}
	if ours != nil {
		cmd := in.jupyterCommand(ctx, "jupyter-trust", os.Interrupt, ours...)
		cmd.Dir = dir
		_ = cmd.Run()
	}
}
