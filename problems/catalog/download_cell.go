//go:build permlab_cell

package catalog

import (
	"cmp"
	"errors"
	"os"
	"os/exec"
	"strings"
)

// download has the permlab command put an instance in the cache. Every cell is
// linked anew, and net/http would double the time that takes.
func download(name, _, cached string) ([]byte, error) {
	command := exec.Command(cmp.Or(os.Getenv("PERMLAB_COMMAND"), "permlab"), "fetch", name)
	command.Dir = string(os.PathSeparator) // where no file of the user's hides the name
	// The second variable has the command print just the cause of a failure. It is
	// not a flag, which a command older than this library would refuse.
	command.Env = append(os.Environ(), "PERMLAB_DATA=", "PERMLAB_FETCH_FOR_CELL=1")
	cause, err := command.Output()
	if err != nil {
		return nil, errors.New(cmp.Or(strings.TrimSpace(string(cause)), err.Error()))
	}
	return os.ReadFile(cached)
}
