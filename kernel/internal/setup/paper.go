package setup

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	_ "embed"
	"errors"
	"path/filepath"
)

//go:embed paper.ipynb
var paperTemplate []byte

const gitAttributes = `# A clone on Windows keeps these line ends: bash cannot run a script with CRLF.
*.sh text eol=lf
Dockerfile text eol=lf
`

// NewPaper writes the start of a paper to dir: a notebook, its store, and the files
// from which Binder or Docker builds an image with exactly this library.
func NewPaper(dir string) error {
	source, err := sourceArchive()
	if err != nil {
		return err
	}
	attributes := ".gitattributes"
	if exists(filepath.Join(dir, attributes)) { // the user's own
		attributes = "binder/" + attributes
	}
	return writeFiles(dir, map[string][]byte{
		attributes:               []byte(gitAttributes),
		paperNotebook:            paperTemplate,
		"permlab-store/.gitkeep": nil,
		"binder/Dockerfile":      sourceFile("binder/Dockerfile"),
		"binder/setup.sh":        sourceFile("binder/setup.sh"),
		"binder/permlab.tar.gz":  source,
		requirements:             sourceFile(requirements),
	})
}

// sourceArchive returns the source of this command. The same source gives the same bytes.
func sourceArchive() ([]byte, error) {
	var b bytes.Buffer
	zipped := gzip.NewWriter(&b)
	archive := tar.NewWriter(zipped)
	for _, name := range sourceFiles() {
		data := sourceFile(name)
		if err := archive.WriteHeader(&tar.Header{Name: name, Size: int64(len(data)), Mode: 0o644}); err != nil {
			return nil, err
		}
		if _, err := archive.Write(data); err != nil {
			return nil, err
		}
	}
	err := errors.Join(archive.Close(), zipped.Close())
	return b.Bytes(), err
}
