// Package setup installs what notebooks need, starts Jupyter and the engines, and
// removes it all again.
//
// Apart from the kernelspec, everything goes in one folder of the user's cache:
//
//	settings.json     the choice of engine
//	library/HASH/     the source that cells are built against
//	command/HASH/     a copy of the permlab command, with its own kernelspec and scripts
//	tools/            GoNB and gopls
//	venv/             Jupyter, if the PATH has none
//
// A HASH names its content, so a changed program never meets an old copy.
package setup

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"github.com/permlab/permlab/kernel/internal/save"
)

// The engines, and the choice that leaves it to the set-up.
const (
	Auto    = "auto"
	GoNB    = "gonb"
	Builtin = "builtin"
)

// A Home is the places that the set-up writes to.
type Home struct {
	dir  string
	spec string // the folder of the user's kernelspec
}

// Find returns the user's Home, which need not exist yet.
func Find() (h Home, err error) {
	cache := os.Getenv("XDG_CACHE_HOME")
	if cache == "" {
		if cache, err = os.UserCacheDir(); err != nil {
			return h, err
		}
	}
	data := os.Getenv("JUPYTER_DATA_DIR")
	if data == "" {
		user, err := os.UserHomeDir()
		if err != nil {
			return h, err
		}
		data = filepath.Join(cmp.Or(os.Getenv("XDG_DATA_HOME"), filepath.Join(user, ".local", "share")), "jupyter")
		if runtime.GOOS == "darwin" {
			data = filepath.Join(user, "Library", "Jupyter")
		}
	}
	if h.dir, err = filepath.Abs(homeIn(cache)); err != nil {
		return h, err
	}
	h.spec, err = filepath.Abs(filepath.Join(data, "kernels", "permlab"))
	return h, err
}

func homeIn(cache string) string { return filepath.Join(cache, "permlab", "setup") }

func (h Home) path(parts ...string) string { return filepath.Join(h.dir, filepath.Join(parts...)) }

// command returns a path in the folder of this version of the command.
func (h Home) command(parts ...string) string {
	return h.path("command", sourceHash(), filepath.Join(parts...))
}

// Installed returns the Home that holds the running copy of the command. A kernel
// uses that one, whatever the environment of the Jupyter that started it.
func Installed() (Home, error) {
	self, err := os.Executable()
	if err != nil {
		return Home{}, err
	}
	h := Home{dir: filepath.Join(self, "..", "..", "..")}
	if filepath.Dir(self) != h.command() {
		return h, errors.New(`only Jupyter runs this command, after "permlab install"`)
	}
	return h, nil
}

const settingsFormat = 1

// settings is what one set-up remembers for the next.
type settings struct {
	Format int    `json:"format"`
	Engine string `json:"engine,omitempty"`  // the user's own choice
	NoGoNB string `json:"no_gonb,omitempty"` // why GoNB could not be installed
	GoDir  string `json:"go_dir,omitempty"`  // for a Jupyter whose PATH lacks go
}

// settings returns the defaults if the file is missing, damaged or of another
// format: all that is lost is found out again.
func (h Home) settings() settings {
	var s settings
	if readJSON(h.path("settings.json"), &s) != nil || s.Format != settingsFormat {
		return settings{Format: settingsFormat}
	}
	return s
}

// engineVariable returns the engine that PERMLAB_ENGINE names, or "".
func engineVariable() (string, error) {
	switch name := os.Getenv("PERMLAB_ENGINE"); name {
	case "", Auto:
		return "", nil
	case GoNB, Builtin:
		return name, nil
	default:
		return "", fmt.Errorf("PERMLAB_ENGINE is %q; use gonb or builtin", name)
	}
}

func readJSON(path string, v any) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return json.Unmarshal(text, v)
}

func writeJSON(path string, v any) error {
	text, err := json.MarshalIndent(v, "", " ")
	if err != nil {
		return err
	}
	return save.File(path, append(text, '\n'))
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
