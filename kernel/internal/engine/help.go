package engine

import (
	"context"
	"errors"
	"maps"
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

// ask puts a question to gopls about the place in a cell that follows before.
func (s *session) ask(ctx context.Context, method, text, before string, result any) error {
	ctx, cancel := context.WithTimeout(ctx, helpTimeout)
	defer cancel()
	c, err := cell.Split("cell", text)
	if err != nil {
		return err
	}
	if s.gopls == nil {
		if s.gopls, err = startGopls(ctx, s.dir, s.Env); err != nil {
			return err
		}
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

// complete returns the words that could replace the text from start to end.
func (s *session) complete(ctx context.Context, text string, cursor int) (matches []string, start, end int) {
	before := upTo(text, cursor)
	start, matches = wordStart(before), []string{}
	var list struct{ Items []struct{ Label string } }
	_ = s.ask(ctx, "textDocument/completion", text, string(before), &list) // without gopls, there are still the packages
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
	return matches, start, len(before)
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
