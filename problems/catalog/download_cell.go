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
	command.Env = append(os.Environ(), "PERMLAB_DATA=")
	if output, err := command.CombinedOutput(); err != nil {
		// The command words its error as our caller will, so only the cause is kept.
		_, cause, _ := strings.Cut(string(output), "was not downloaded (")
		cause, _, _ = strings.Cut(cause, "); save ")
		return nil, errors.New(cmp.Or(cause, err.Error()))
	}
	return os.ReadFile(cached)
}
