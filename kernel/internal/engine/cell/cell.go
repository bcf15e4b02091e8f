// Package cell reads a strict subset of GoNB's cell language, remembers the
// declarations of earlier cells, and composes each cell's program.
package cell

import (
	"fmt"
	"strings"
)

const mainOpening = "func main() { flag.Parse();"

// A Cell is a cell's text, divided into commands and Go.
type Cell struct {
	Name     string   // what positions in it are called, as in In[3]
	Commands []string // the lines that start with % or !, in order
	Args     []string // the words after %%
	code     string   // the Go, line for line; commands are blank
}

// Split divides a cell's text. As in GoNB, any line that starts with % or ! is a
// command, even within a string, and a final backslash continues it.
func Split(name, text string) (Cell, error) {
	c := Cell{Name: name}
	lines := strings.Split(strings.ReplaceAll(text, "\r\n", "\n"), "\n")
	inMain := false
	for i := 0; i < len(lines); i++ {
		line := strings.TrimPrefix(lines[i], "//gonb:")
		if len(line) < 2 || line[0] != '%' && line[0] != '!' {
			continue
		}
		first := i
		for lines[i] = ""; strings.HasSuffix(line, `\`) && i+1 < len(lines); lines[i] = "" {
			i++
			line = line[:len(line)-1] + " " + lines[i]
		}
		words := Words(line)
		switch {
		case words[0] != "%%":
			c.Commands = append(c.Commands, line)
		case inMain:
			return c, fmt.Errorf("%s:%d: a cell can have only one %%%%", name, first+1)
		default:
			inMain, c.Args, lines[first] = true, words[1:], mainOpening
		}
	}
	if c.code = strings.Join(lines, "\n"); inMain {
		c.code += "\n}"
	}
	return c, nil
}

// HasCode reports whether there is anything to compile.
func (c Cell) HasCode() bool { return strings.TrimSpace(c.code) != "" }

// Words splits a command at blanks. Double quotes keep blanks, and within them a
// backslash escapes the next character.
func Words(command string) []string {
	var (
		words                    []string
		word                     []rune
		started, quoted, escaped bool
	)
	for _, r := range command {
		switch {
		case escaped:
			if control, ok := map[rune]rune{'n': '\n', 't': '\t'}[r]; ok {
				r = control
			}
			word, escaped = append(word, r), false
		case r == '\\' && quoted:
			escaped = true
		case r == '"':
			started, quoted = true, !quoted
		case quoted || r != ' ' && r != '\t':
			word, started = append(word, r), true
		case started:
			words, word, started = append(words, string(word)), nil, false
		}
	}
	if started {
		words = append(words, string(word))
	}
	return words
}
