// Package save writes the files that a user asks for by name, such as figures and tables.
package save

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/permlab/permlab/internal/atomicfile"
)

// File writes data to path, making its folder if need be. If it fails, a file
// that was there is unchanged. A symbolic link, such as one into a paper's
// folder, is written through and not replaced.
func File(path string, data []byte) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return os.WriteFile(path, data, 0o666) // a pipe or a device must not be replaced either
	}
	target := path
	if real, err := filepath.EvalSymlinks(path); err == nil {
		target = real
	}
	err := atomicfile.Write(target, 0o666, data)
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause // which would name the file again
	}
	return fmt.Errorf("cannot save %s: %w", path, err)
}
