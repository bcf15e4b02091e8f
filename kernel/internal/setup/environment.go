package setup

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"go/version"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"golang.org/x/mod/modfile"
)

// cellTag leaves net/http out of the catalog, which halves the time to link a cell.
const cellTag = "permlab_cell"

// toolchain is what the go command says of itself.
type toolchain struct{ GOVERSION, GOFLAGS, GOROOT, GOTOOLCHAIN string }

func findGo() (toolchain, error) {
	var t toolchain
	mod, err := modfile.ParseLax("go.mod", sourceFile("go.mod"), nil)
	if err != nil {
		return t, err
	}
	advice := fmt.Sprintf("install Go %s or later from https://go.dev/dl and put it on the PATH", mod.Go.Version)
	cmd := exec.Command("go", "env", "-json", "GOVERSION", "GOFLAGS", "GOROOT", "GOTOOLCHAIN")
	cmd.Dir, cmd.Env = os.TempDir(), append(os.Environ(), "GOWORK=off")
	out, err := cmd.Output()
	if err != nil {
		return t, fmt.Errorf("cells need the go command (%w); %s", err, advice)
	}
	if err := json.Unmarshal(out, &t); err != nil {
		return t, err
	}
	// Unless told not to, an older go command fetches the version that go.mod asks for.
	if version.IsValid(t.GOVERSION) && version.Compare(t.GOVERSION, "go"+mod.Go.Version) < 0 && !strings.HasSuffix(t.GOTOOLCHAIN, "auto") {
		return t, errors.New(t.GOVERSION + " is too old; " + advice)
	}
	return t, nil
}

// cellFlags returns the user's GOFLAGS, less those that would break a workspace or
// a cell's outline. Leaving out the debugging data shortens the link.
func cellFlags(user string) string {
	flags, tags := []string{"-buildvcs=false", "-ldflags=-w"}, cellTag
	for _, flag := range strings.Fields(user) {
		switch name, value, _ := strings.Cut(strings.TrimLeft(flag, "-"), "="); name {
		case "tags":
			tags += "," + value
		case "p", "modcacherw":
			flags = append(flags, flag)
		}
	}
	return strings.Join(append(flags, "-tags="+tags), " ")
}

// cellEnv returns the environment in which both engines build and run cells.
func (h Home) cellEnv(t toolchain) []string { return h.buildEnv(t, outlineFlags()...) }

// buildEnv returns the environment in which the library is built, with further GOFLAGS.
func (h Home) buildEnv(t toolchain, flags ...string) []string {
	flags = append([]string{cellFlags(t.GOFLAGS)}, flags...)
	return append(os.Environ(),
		"GOWORK=", "GO111MODULE=on", "GOFLAGS="+strings.Join(flags, " "), "CGO_ENABLED="+cmp.Or(os.Getenv("CGO_ENABLED"), "0"),
		"PERMLAB_VERSION="+Version(), "PERMLAB_COMMAND="+h.command("permlab"))
}

// extendPath puts this version's permlab and goimports first on the PATH, and
// gopls and go last.
func (h Home) extendPath() error {
	dirs := []string{h.command(), os.Getenv("PATH"), h.toolDir(goplsPackage)}
	if dir := h.settings().GoDir; dir != "" {
		dirs = append(dirs, dir)
	}
	return os.Setenv("PATH", strings.Join(dirs, string(filepath.ListSeparator)))
}
