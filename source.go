// Package permlab holds the module's own source, so that an installed permlab
// command can build notebook cells without a checkout. The library itself is in
// the packages under problems, gomea and kernel.
package permlab

import (
	"embed"
	"io/fs"
)

//go:embed go.mod go.sum source.go problems gomea internal kernel binder
//go:embed notebooks/[0-9A-Za-z]*.*
var source embed.FS

// Source returns the files that this program was built from.
func Source() fs.FS { return source }
