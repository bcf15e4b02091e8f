package engine

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"go/scanner"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/permlab/permlab/kernel/internal/engine/cell"
	"github.com/permlab/permlab/kernel/internal/engine/workspace"
)

var errInterrupted = errors.New("interrupted")

// A session is the state of one notebook. On GoNB, it serves only for help.
type session struct {
	Config
	dir    string // where cells are built
	memory cell.Memory
	cells  map[string]string // the text of each cell, by name
	shown  map[string]bool   // the display ids in use
	gopls  *gopls
}

func newSession(config Config) (*session, error) {
	cwd, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "permlab-cell-")
	if err == nil {
		dir, err = filepath.EvalSymlinks(dir)
	}
	if err != nil {
		return nil, err
	}
	s := &session{Config: config, dir: dir, cells: map[string]string{}, shown: map[string]bool{}}
	s.Env = append(s.Env, "GONB_DIR="+cwd, "GONB_TMP_DIR="+dir)
	return s, workspace.Create(dir, s.Library)
}

func (s *session) close() {
	s.gopls.close()
	os.RemoveAll(s.dir)
}

// execute runs a cell: its commands first, as GoNB does, and then its Go.
func (s *session) execute(ctx context.Context, count int, text string, out output) (err error) {
	started := false // the cell has compiled, and its global variables are no obstacle to later cells
	defer func(before cell.Memory) {
		if err != nil && !started {
			s.memory = before
		}
	}(s.memory)
	name := fmt.Sprintf("In[%d]", count)
	for again := 2; s.cells[name] != ""; again++ { // a cell kept out of the history has no number of its own
		name = fmt.Sprintf("In[%d.%d]", count, again)
	}
	s.cells[name] = text
	c, err := cell.Split(name, text)
	if err != nil {
		return err
	}
	for _, command := range c.Commands {
		if err := s.command(ctx, command, out); err != nil {
			return err
		}
	}
	if !c.HasCode() {
		return nil
	}
	code, err := c.Parse()
	if list := (scanner.ErrorList)(nil); errors.As(err, &list) {
		return s.explain(list[0].Error())
	}
	for i, imported := range code.Imports {
		if code.Imports[i].Name, err = s.obtain(ctx, imported); err != nil {
			return err
		}
	}
	s.memory = s.memory.With(code)
	if err := os.WriteFile(filepath.Join(s.dir, "main.go"), []byte(s.memory.Program(code, s.Index)), 0o666); err != nil {
		return err
	}
	program := filepath.Join(s.dir, "cell")
	if _, err := s.goCommand(ctx, "build", "-o", program, "."); err != nil {
		return err
	}
	stderr, err := s.run(ctx, exec.Command(program, c.Args...), out)
	started = code.HasMain() && !crashBeforeMain.MatchString(stderr)
	if crash := crashReport.FindStringSubmatch(stderr); err != nil && crash != nil {
		return s.explain(crash[2] + ": " + crash[1])
	}
	return err
}

// crashReport matches a panic's message and the innermost line of a cell below it.
var crashReport = regexp.MustCompile(`(?m)^((?:panic|fatal error): .*)(?s:.*?)\n\t.*(In\[[\d.]+\]:\d+)`)

// crashBeforeMain matches the frame from which Go initialises global variables.
var crashBeforeMain = regexp.MustCompile(`(?m)^main\.init(\.\d+)?\(\)$`)

// obtain makes sure that an imported package is there, and returns what cells call it.
func (s *session) obtain(ctx context.Context, i cell.Import) (name string, err error) {
	if name = s.Index.Name(i.Path); name == "" {
		name, err = s.packageName(ctx, i.Path)
		// The library is not published, so no proxy is asked about a slip in its paths.
		if err != nil && !strings.HasPrefix(i.Path+"/", workspace.Module+"/") {
			if _, err = s.goCommand(ctx, "get", "--", i.Path); err == nil {
				name, err = s.packageName(ctx, i.Path)
			}
		} else if err != nil {
			err = fmt.Errorf("permlab has no package %s", i.Path)
		}
	}
	if i.Name != "" {
		name = i.Name
	}
	return name, err
}

func (s *session) packageName(ctx context.Context, path string) (string, error) {
	return s.goCommand(ctx, "list", "-find", "-f", "{{.Name}}", "--", path)
}

func (s *session) goCommand(ctx context.Context, args ...string) (string, error) {
	var stdout, stderr bytes.Buffer
	cmd := exec.Command("go", args...)
	// The linker spends much of its short life collecting garbage.
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = s.dir, append([]string{"GOGC=400"}, s.Env...), &stdout, &stderr
	err := supervise(ctx, cmd)
	switch {
	case ctx.Err() != nil:
		return "", errInterrupted
	case err != nil && stderr.Len() > 0:
		return "", s.explain(stderr.String())
	}
	return strings.TrimSpace(stdout.String()), err
}

var position = regexp.MustCompile(`^(In\[[\d.]+\]):(\d+)(?::(\d+))?: `)

// explain makes an error of a compiler's report, with the line of each position.
func (s *session) explain(report string) error {
	var lines []string
	report = strings.NewReplacer(s.dir+"/In[", "In[", "./In[", "In[", "# cell\n", "").Replace(report)
	for _, line := range strings.Split(strings.TrimSpace(report), "\n") {
		lines = append(lines, line)
		at := position.FindStringSubmatch(line)
		if at == nil {
			continue
		}
		row, _ := strconv.Atoi(at[2])
		column, _ := strconv.Atoi(at[3])
		source := strings.Split(s.cells[at[1]], "\n")
		if row < 1 || row > len(source) {
			continue
		}
		text := source[row-1]
		lines = append(lines, "    "+strings.ReplaceAll(text, "\t", " "))
		if column > 0 && column <= len(text)+1 {
			lines = append(lines, "    "+strings.Repeat(" ", len([]rune(text[:column-1])))+"^")
		}
	}
	switch {
	case strings.Contains(report, "expected declaration"):
		lines = append(lines, "Statements go below a line that holds only %%.")
	case strings.Contains(report, "redeclared in this block"):
		lines = append(lines, "To reuse an earlier cell's name for another kind of thing, first %rm it.")
	}
	return errors.New(strings.Join(lines, "\n"))
}
