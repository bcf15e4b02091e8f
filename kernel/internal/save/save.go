// Package save writes the files that a user asks for by name, such as figures and tables.
package save

import (
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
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
	draft := filepath.Join(filepath.Dir(target), "."+rand.Text())
	err := os.MkdirAll(filepath.Dir(target), 0o777)
	if err == nil {
		err = os.WriteFile(draft, data, 0o666)
	}
	if err == nil {
		err = os.Rename(draft, target)
	}
	if err == nil {
		return nil
	}
	_ = os.Remove(draft)
	if cause := errors.Unwrap(err); cause != nil {
		err = cause // without the draft's name
	}
	return fmt.Errorf("cannot save %s: %w", path, err)
}
