package main

import (
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/external"
)

// programFlags holds what describes a problem whose values come from a program.
type programFlags struct {
	external.Program
	command  string
	maximize bool
}

func (p *programFlags) register(c *cobra.Command) {
	f := c.Flags()
	f.StringVar(&p.command, "command", "", "a `program` that answers each line of items with their order's value, as in 'python3 cost.py'")
	f.IntVar(&p.Items, "items", 0, "the number of items that --command orders")
	f.BoolVar(&p.maximize, "maximize", false, "higher values of --command are better")
	f.DurationVar(&p.Timeout, "timeout", 0, "the longest wait for one answer of --command (default 1m)")
}

// open returns the program's problem, or nil if the command line has another instead.
func (p *programFlags) open(c *cobra.Command, hasOther bool) (_ problems.Problem, err error) {
	given := c.Flags().Changed
	switch {
	case given("command") == hasOther:
		return nil, usagef("give either a problem or --command")
	case hasOther && (given("items") || given("maximize") || given("timeout")):
		return nil, usagef("--items, --maximize and --timeout need --command")
	case hasOther:
		return nil, nil
	case p.Items < 1:
		return nil, usagef("--command needs --items, the number of items that it orders")
	}
	if p.Argv, err = splitCommand(p.command); err != nil {
		return nil, err
	}
	// The name is that of the script, as in cost.py, or else of the program.
	named := max(0, slices.IndexFunc(p.Argv[1:], func(word string) bool { return filepath.Ext(word) != "" && !strings.ContainsAny(word, " \n=") })+1)
	p.Name = filepath.Base(p.Argv[named])
	if _, err := p.Resolve(); err != nil {
		return nil, usageError{err}
	}
	if p.maximize {
		return problems.Maximize(p.Program), nil
	}
	return p.Program, nil
}

// splitCommand splits a command at spaces outside quotes. It refuses what only a shell understands.
func splitCommand(command string) (words []string, err error) {
	var word strings.Builder
	quote, inWord := rune(0), false
	for _, c := range command + " " {
		switch {
		case quote != 0 && c == quote:
			quote = 0
		case quote != 0:
			word.WriteRune(c)
		case c == '\'' || c == '"':
			quote, inWord = c, true
		case strings.ContainsRune("|&;<>$`", c):
			return nil, usagef("--command has %q, but no shell reads it; write sh -c '...' for that", c)
		case !unicode.IsSpace(c):
			word.WriteRune(c)
			inWord = true
		case inWord:
			words, inWord = append(words, word.String()), false
			word.Reset()
		}
	}
	switch {
	case quote != 0:
		return nil, usagef("--command has a %c that is not closed", quote)
	case words == nil:
		return nil, usagef("--command is empty")
	}
	return words, nil
}
