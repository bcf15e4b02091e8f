package display

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"
)

// Stderr is standard error, made safe for GoNB if this process is a notebook's cell.
//
// GoNB takes each line that holds "main.go:N" for a frame of a stack trace, reads a
// column from between that line's colons, and crashes if it finds something else.
// So each such colon gets a terminal code before it, which Jupyter does not show.
// Only a real frame goes through as it is, for GoNB to mark with its cell and line.
var Stderr = func() io.Writer {
	if !Active() {
		return os.Stderr
	}
	return &guard{out: os.Stderr, dir: cellDir()}
}()

// cellDir returns the folder of the program that the engine makes of the cells.
func cellDir() string { return os.Getenv("GONB_TMP_DIR") }

// CellLine returns text for Stderr that GoNB marks with the cell and line that a
// position came from, or "" if it is not in GoNB's program. The built-in engine
// needs none, as its positions name the cell.
func CellLine(file string, line int) string {
	// The compiler may have reached the folder through a link.
	inProgram := filepath.Base(file) == "main.go" && filepath.Base(filepath.Dir(file)) == filepath.Base(cellDir())
	if !Active() || !inProgram {
		return ""
	}
	return fmt.Sprintf("\tat %s/main.go:%d\n", cellDir(), line)
}

const (
	invisible = "\x1b[0m"
	lookBack  = 4096 // no path is longer
)

// A guard holds nothing back, so that a prompt or half a line shows at once.
type guard struct {
	out io.Writer
	dir string

	mu       sync.Mutex
	line     []byte // the end of what has been written of this line
	hasColon bool   // in all of this line
}

func (g *guard) Write(p []byte) (int, error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	safe := make([]byte, 0, len(p))
	for _, b := range p {
		start := len(safe)
		if b == ':' && g.misleads() {
			safe = append(safe, invisible...)
		}
		safe = append(safe, b)
		g.line = append(g.line[max(0, len(g.line)-lookBack):], safe[start:]...)
		g.hasColon = g.hasColon || b == ':'
		if b == '\n' {
			g.line, g.hasColon = g.line[:0], false
		}
	}
	if _, err := g.out.Write(safe); err != nil {
		return 0, err
	}
	return len(p), nil
}

// misleads reports whether a colon that came next would mislead GoNB.
func (g *guard) misleads() bool {
	inProgram := bytes.HasSuffix(g.line, []byte(g.dir+"/main.go")) || bytes.HasSuffix(g.line, []byte(g.dir+"/main_test.go"))
	realFrame := inProgram && !g.hasColon
	// A line number follows the file's name, and a column follows the line number.
	name := bytes.TrimSuffix(bytes.TrimRight(g.line, "0123456789"), []byte(":"))
	afterName := bytes.HasSuffix(name, []byte("main.go")) || bytes.HasSuffix(name, []byte("main_test.go"))
	return afterName && !realFrame
}
