package setup

import (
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

// plainPackages are Go's, the library's and those that it links into a cell. The go
// command compiles each pattern anew for each package of each cell, so they are few.
var plainPackages = []string{
	"std", workspace.Module + "/...", "gonum.org/v1/...", "codeberg.org/go-...", "git.sr.ht/~sbinet/gg",
	"golang.org/x/image/...", "golang.org/x/sys/...", "golang.org/x/term", "golang.org/x/text/...",
	"github.com/ajstarks/svgo", "github.com/go-echarts/...", "github.com/gofrs/flock", "github.com/golang/freetype/...",
}

// outlineFlags returns the GOFLAGS that give an outline to all but the plainPackages.
// These are then compiled just as they are anywhere else, and so come from the build cache.
func outlineFlags() []string {
	searches := hashFiles(sourceWithout("source.go", "go.", "notebooks/", "binder/", "kernel/"))
	flags := []string{"-toolexec=" + toolScriptName, "-gcflags=all=" + instrument.Mark + searches + ":" + libraryHash()}
	for _, pattern := range plainPackages {
		flags = append(flags, "-gcflags="+pattern+"=")
	}
	return flags
}
