// Package progress shows one live progress bar, in a notebook or on a terminal.
package progress

import (
	"fmt"
	"html"
	"os"
	"strings"
	"time"

	"golang.org/x/term"

	"github.com/permlab/permlab/kernel/internal/display"
)

// A State is what a bar shows.
type State struct {
	Done       float64 // from 0 to 1
	Text, Hint string
}

func (s State) line() string {
	const width = 10
	full := int(min(max(s.Done, 0), 1) * width)
	return fmt.Sprintf("[%s%s] %s", strings.Repeat("#", full), strings.Repeat("-", width-full), s.Text)
}

// Show displays state until stop is called, and then removes the bar. Work that
// ends at once shows nothing. Where standard error is a file, it gets a line a minute.
func Show(state func() State) (stop func()) {
	interval, draw, erase := time.Minute, func(s State) { fmt.Fprintln(os.Stderr, s.line()) }, func() {}
	switch fd := int(os.Stderr.Fd()); {
	case display.Active():
		id := display.NewID()
		interval = 250 * time.Millisecond
		draw = func(s State) {
			page := fmt.Sprintf(`<progress value="%.3f" style="width:14em;vertical-align:middle"></progress> %s`, s.Done, html.EscapeString(s.Text))
			if s.Hint != "" {
				page += "<br><small>" + html.EscapeString(s.Hint) + "</small>"
			}
			_ = display.Send(id, display.Bundle{"text/plain": s.line(), "text/html": page})
		}
		erase = func() { _ = display.Send(id, display.Bundle{"text/plain": "", "text/html": ""}) }
	case term.IsTerminal(fd):
		interval = 200 * time.Millisecond
		erase = func() { fmt.Fprint(os.Stderr, "\r\x1b[K") }
		hinted := ""
		draw = func(s State) {
			if s.Hint != "" && s.Hint != hinted {
				hinted = s.Hint
				fmt.Fprintf(os.Stderr, "\r%s\x1b[K\n", s.Hint)
			}
			columns, _, _ := term.GetSize(fd)
			if columns < 2 {
				columns = 80
			}
			line := s.line()
			if len(line) >= columns {
				line = s.Text // it says more than the bar
			}
			fmt.Fprintf(os.Stderr, "\r%.*s\x1b[K", columns-1, line)
		}
	}
	stopping, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		ticker := time.NewTicker(interval)
		defer ticker.Stop()
		for drawn := false; ; drawn = true {
			select {
			case <-ticker.C:
				draw(state())
			case <-stopping:
				if drawn {
					erase()
				}
				return
			}
		}
	}()
	return func() {
		close(stopping)
		<-stopped
	}
}
