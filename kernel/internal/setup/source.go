package setup

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"github.com/permlab/permlab"
	"github.com/permlab/permlab/internal/atomicfile"
)

// sourceFiles lists the embedded files, without tests and their data.
var sourceFiles = sync.OnceValue(func() []string {
	var names []string
	_ = fs.WalkDir(permlab.Source(), ".", func(name string, d fs.DirEntry, _ error) error { // embedded files cannot fail
		if d.Name() == "testdata" {
			return fs.SkipDir
		}
		if !d.IsDir() && !strings.HasSuffix(name, "_test.go") {
			names = append(names, name)
		}
		return nil
	})
	return names
})

func sourceFile(name string) []byte {
	data, _ := fs.ReadFile(permlab.Source(), name) // the names are those of embedded files
	return data
}

func sourceWithout(prefixes ...string) []string {
	return slices.DeleteFunc(slices.Clone(sourceFiles()), func(name string) bool {
		return slices.ContainsFunc(prefixes, func(p string) bool { return strings.HasPrefix(name, p) })
	})
}

// libraryFiles leaves out what no cell can import, so that a change to it does not
// make the whole library compile again.
func libraryFiles() []string {
	return sourceWithout("source.go", "notebooks/", "binder/", "kernel/cmd/", "kernel/internal/setup/", "kernel/internal/engine/", "kernel/internal/nbtest/")
}

func hashFiles(names []string) string {
	h := sha256.New()
	for _, name := range names {
		data := sourceFile(name)
		fmt.Fprintf(h, "%s %d\n", name, len(data))
		h.Write(data)
	}
	return fmt.Sprintf("%x", h.Sum(nil)[:8])
}

var (
	sourceHash  = sync.OnceValue(func() string { return hashFiles(sourceWithout("notebooks/")) })
	libraryHash = sync.OnceValue(func() string { return hashFiles(libraryFiles()) })
)

// Version returns the module's version, or for a build of changed or unversioned
// source, a hash of the library.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") && !strings.HasSuffix(info.Main.Version, "+dirty") {
		return info.Main.Version
	}
	return "source-" + libraryHash()
}

func (h Home) library() string { return h.path("library", libraryHash()) }

// unpack makes the library's folder equal to the embedded source, mending it if a
// cache cleaner or an editor has been there. The files are read-only.
func (h Home) unpack() error {
	for _, name := range libraryFiles() {
		if err := place(filepath.Join(h.library(), name), sourceFile(name), 0o444); err != nil {
			return err
		}
	}
	return nil
}

// place gives path the content data by a rename, unless it has that already.
func place(path string, data []byte, mode fs.FileMode) error {
	if old, err := os.ReadFile(path); err == nil && slices.Equal(old, data) {
		return nil
	}
	return atomicfile.Write(path, mode, data)
}
