package setup

import (
	"golang.org/x/mod/modfile"

	"github.com/permlab/permlab/kernel/internal/engine/workspace"
	"github.com/permlab/permlab/kernel/internal/outline/instrument"
)

// toolScript is what the go command runs each of its tools with when it builds a
// cell. Only a compilation that asks for an outline goes through permlab.
const (
	toolScriptName = "permlab-tool"
	toolScript     = `#!/bin/sh
case "$*" in
*" ` + instrument.Mark + `"*) exec "${0%/*}/permlab" compile "$@" ;;
esac
exec "$@"
`
)

// outlineFlags returns the GOFLAGS that give an outline to every package but Go's,
// the library's and those of the modules that it requires. These are then compiled
// just as they are anywhere else, and so come from the build cache.
func outlineFlags() []string {
	searches := hashFiles(sourceWithout("source.go", "go.", "notebooks/", "binder/", "kernel/"))
	flags := []string{"-toolexec=" + toolScriptName, "-gcflags=all=" + instrument.Mark + searches + ":" + libraryHash()}
	plain := []string{"std", workspace.Module + "/..."}
	if mod, err := modfile.ParseLax("go.mod", sourceFile("go.mod"), nil); err == nil { // findGo has reported any error
		for _, r := range mod.Require {
			plain = append(plain, r.Mod.Path+"/...")
		}
	}
	for _, pattern := range plain {
		flags = append(flags, "-gcflags="+pattern+"=")
	}
	return flags
}
