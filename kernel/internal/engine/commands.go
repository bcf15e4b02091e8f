package engine

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"

	"github.com/permlab/permlab/kernel/internal/engine/cell"
	"github.com/permlab/permlab/kernel/internal/engine/workspace"
)

const offered = "%%, %ls, %rm, %reset, %env and !shell"

// command runs a line that starts with % or !.
func (s *session) command(ctx context.Context, line string, out output) error {
	if line[0] == '!' {
		return s.shell(ctx, strings.TrimSpace(line[1:]), out)
	}
	words := cell.Words(line)
	switch args := words[1:]; words[0] {
	case "%ls", "%list":
		lines := s.memory.List()
		if lines == nil {
			lines = []string{"Nothing is declared."}
		}
		out.print("stdout", strings.Join(lines, "\n")+"\n")
	case "%rm", "%remove":
		if len(args) == 0 {
			return errors.New("%rm takes the names to forget; %ls lists them")
		}
		for _, key := range args {
			var found bool
			if s.memory, found = s.memory.Remove(key); !found {
				out.print("stderr", key+" is not declared.\n")
			}
		}
	case "%reset":
		if len(args) == 0 {
			s.memory = cell.Memory{}
		} else if !slices.Equal(args, []string{"go.mod"}) {
			return errors.New("%reset takes nothing, or go.mod")
		}
		return workspace.Create(s.dir, s.Library)
	case "%env":
		if len(args) == 1 {
			args = strings.SplitN(args[0], "=", 2)
		}
		if len(args) != 2 || args[0] == "" || strings.Contains(args[0], "=") || strings.Contains(line, "\x00") {
			return errors.New(`%env takes a name and a value, as in %env PERMLAB_STORE "my store"`)
		}
		s.Env = append(s.Env, args[0]+"="+args[1])
		out.print("stdout", fmt.Sprintf("Set: %s=%q\n", args[0], args[1]))
	default:
		return fmt.Errorf("%s needs GoNB (permlab install --engine gonb); the built-in engine has %s", words[0], offered)
	}
	return nil
}

// shell runs a script in the notebook's folder or, after a star, where cells are
// built. As in GoNB, its failure is shown but does not fail the cell.
func (s *session) shell(ctx context.Context, script string, out output) error {
	script, starred := strings.CutPrefix(script, "*")
	cmd := exec.Command("bash", "-c", script)
	if starred {
		cmd.Dir = s.dir
	}
	_, err := s.run(ctx, cmd, out)
	if errors.As(err, new(*exec.ExitError)) {
		out.print("stderr", err.Error()+"\n")
		return nil
	}
	return err
}
