package engine

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf16"

	"github.com/permlab/permlab/kernel/internal/engine/cell"
)

// helpTimeout bounds the wait for gopls, during which no cell can run.
const helpTimeout = 30 * time.Second

// noGoplsMenu is the only way to answer a Tab with words. Jupyter types a lone match,
// or the start that all matches share, so these are two with different starts. Each
// is a comment, in case it is chosen.
var noGoplsMenu = []string{"/* Completion needs gopls, which is not built yet. */", " /* The set-up builds it in a few minutes. */"}

// ask puts a question to gopls about the place in a cell that follows before.
func (s *session) ask(ctx context.Context, method, text, before string, result any) error {
	ctx, cancel := context.WithTimeout(ctx, helpTimeout)
	defer cancel()
	c, err := cell.Split("cell", text)
	if err != nil {
		return err
	}
	// gopls does not watch files, so it starts again when a cell has added a module.
	if modules := s.moduleFiles(); s.gopls == nil || s.gopls.modules != modules {
		s.gopls.close()
		if s.gopls, err = startGopls(ctx, s.dir, s.Env); err != nil {
			return err
		}
		s.gopls.modules = modules
	}
	current, earlier := s.memory.Draft(c, s.Index)
	main := filepath.Join(s.dir, "main.go")
	s.gopls.edit(main, current)
	s.gopls.edit(filepath.Join(s.dir, "earlier.go"), earlier)
	lines := strings.Split(before, "\n")
	at := object{"line": len(lines), "character": len(utf16.Encode([]rune(lines[len(lines)-1])))}
	err = s.gopls.call(ctx, method, object{"textDocument": object{"uri": fileURI(main)}, "position": at}, result)
	if errors.Is(err, errGoplsEnded) {
		s.gopls.close()
		s.gopls = nil
	}
	return err
}

func (s *session) moduleFiles() (text string) {
	for _, name := range []string{"go.mod", "go.work"} {
		content, _ := os.ReadFile(filepath.Join(s.dir, name)) // a missing file is a state too
		text += string(content)
	}
	return text
}

// follow notes what a cell that GoNB has run declares and forgets. GoNB's own help
// cannot serve: it does not remember the imports that cells leave out, so within an
// unfinished line it knows the type of nothing.
func (s *session) follow(ctx context.Context, text string) {
	c, err := cell.Split("cell", text)
	if err != nil {
		return
	}
	for _, command := range c.Commands {
		switch words := cell.Words(command); {
		case words[0] == "%reset" && len(words) == 1:
			s.memory = cell.Memory{}
		case words[0] == "%rm" || words[0] == "%remove":
			for _, key := range words[1:] {
				s.memory, _ = s.memory.Remove(key)
			}
		}
	}
	code, err := c.Parse()
	if err != nil {
		return
	}
	for i, imported := range code.Imports {
		name := cmp.Or(imported.Name, s.Index.Name(imported.Path))
		if name == "" {
			name, _ = s.packageName(ctx, imported.Path) // GoNB has reported a package that is missing
		}
		code.Imports[i].Name = name
	}
	s.memory = s.memory.With(code)
}

// upTo returns the text before a cursor, which Jupyter counts in code points.
func upTo(text string, cursor int) []rune {
	runes := []rune(text)
	return runes[:min(max(cursor, 0), len(runes))]
}

// wordStart returns where the identifier that ends text begins.
func wordStart(text []rune) int {
	i := len(text)
	for i > 0 && (text[i-1] == '_' || unicode.IsLetter(text[i-1]) || unicode.IsDigit(text[i-1])) {
		i--
	}
	return i
}

// complete returns the reply to a Tab: the words that could replace the one at the cursor.
func (s *session) complete(ctx context.Context, text string, cursor int) object {
	before := upTo(text, cursor)
	start, matches := wordStart(before), []string{}
	var list struct{ Items []struct{ Label string } }
	err := s.ask(ctx, "textDocument/completion", text, string(before), &list) // without gopls, there are still the packages
	for _, item := range list.Items {
		matches = append(matches, item.Label)
	}
	if word := string(before[start:]); word != "" && (start == 0 || before[start-1] != '.') {
		for _, name := range slices.Sorted(maps.Keys(s.Index)) {
			if strings.HasPrefix(name, word) && !slices.Contains(matches, name) {
				matches = append(matches, name)
			}
		}
	}
	if len(matches) == 0 && errors.Is(err, exec.ErrNotFound) {
		matches, start = noGoplsMenu, len(before)
	}
	return object{"status": "ok", "matches": matches, "cursor_start": start, "cursor_end": len(before), "metadata": object{}}
}

// inspect returns Markdown about the name at the cursor, or "".
func (s *session) inspect(ctx context.Context, text string, cursor int) string {
	var hover struct{ Contents struct{ Value string } }
	// Help is often asked for just after the parenthesis of a call.
	before := strings.TrimRight(string(upTo(text, cursor)), "({")
	if err := s.ask(ctx, "textDocument/hover", text, before, &hover); errors.Is(err, exec.ErrNotFound) {
		return "Help needs gopls, which `permlab install` builds in the background."
	}
	return hover.Contents.Value
}
