// Package atomicfile makes files appear whole or not at all.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write gives path the content data, making its folder if need be. If it fails, a
// file that was there is unchanged.
func Write(path string, mode fs.FileMode, data []byte) error {
	return Place(path, mode, Bytes(data), os.Rename)
}

// Bytes returns a function for Place that writes data.
func Bytes(data []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}
}

// Place writes a draft beside path, and has move put it there, as os.Rename does.
// An error is an [fs.PathError] that names path, and not the draft.
func Place(path string, mode fs.FileMode, write func(io.Writer) error, move func(from, to string) error) (err error) {
	defer func() {
		if failed := new(fs.PathError); errors.As(err, &failed) {
			err = &fs.PathError{Op: "write", Path: path, Err: failed.Err}
		}
	}()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	temporary := filepath.Join(filepath.Dir(path), "."+rand.Text()+".tmp")
	f, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	defer os.Remove(temporary)
	if err = write(f); err == nil {
		err = f.Sync()
	}
	if closing := f.Close(); err == nil {
		err = closing
	}
	if err != nil {
		return err
	}
	return move(temporary, path)
}
