package setup

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/permlab/permlab/kernel/internal/engine"
)

// GoNBFile returns where a set-up keeps GoNB, given XDG_CACHE_HOME. It downloads none
// if that file is there.
func GoNBFile(cache string) string { return Home{dir: homeIn(cache)}.tool(gonbPackage) }

// installGoNBScripts writes the programs that go first on GoNB's PATH. Each says why.
func (h Home) installGoNBScripts() (err error) {
	for _, name := range []string{"go", "launch", "gopls"} {
		err = errors.Join(err, place(h.command("gonb", name), sourceFile("kernel/internal/setup/gonb/"+name+".sh"), 0o777))
	}
	return err
}

// gonb says how to start GoNB for cells with the environment env.
func (h Home) gonb(env []string) (*engine.GoNB, error) {
	program := h.tool(gonbPackage)
	if !exists(program) {
		return nil, errors.New(`GoNB is not installed; run "permlab install --engine gonb"`)
	}
	if strings.Contains(h.library(), ",") {
		return nil, fmt.Errorf("GoNB cannot use %s, which has a comma; set XDG_CACHE_HOME to another folder", h.dir)
	}
	realGo, err := exec.LookPath("go")
	if err != nil {
		return nil, err
	}
	env = append(slices.Clone(env), "PATH="+h.command("gonb")+string(filepath.ListSeparator)+os.Getenv("PATH"))
	// Jupyter may have been started from a cell, where "go" is the script.
	if filepath.Base(filepath.Dir(realGo)) != "gonb" || os.Getenv("PERMLAB_GO") == "" {
		env = append(env, "PERMLAB_GO="+realGo)
	}
	return &engine.GoNB{Command: []string{program, "-go_work=" + h.library(), "-raw_error"}, Env: env}, nil
}
