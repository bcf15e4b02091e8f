// Package instrument compiles a package together with its outline. The go command
// calls it in place of the compiler, so it sees just the source that is built, on
// either engine.
package instrument

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// Mark starts the compiler flag that asks for an outline. Its value follows: a
// digest of the library's problems and algorithms, a colon, and any text that
// changes with this package. The compiler takes no notice of the flag, but the
// build cache keeps packages with outlines apart by it.
const Mark = "-env=PERMLAB_OUTLINE="

// Compile runs the compiler's command line on sources with an outline. If that
// fails, it runs the command line as it is: a mistake is then reported in the
// user's own text, and source that cannot be outlined still builds.
func Compile(command []string, stdout, stderr io.Writer) error {
	var out bytes.Buffer
	if compileOutlined(command, &out) == nil {
		_, err := out.WriteTo(stdout)
		return err
	}
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stdout, cmd.Stderr = stdout, stderr
	return cmd.Run()
}

func compileOutlined(command []string, out io.Writer) error {
	firstFile := len(command)
	for firstFile > 1 && strings.HasSuffix(command[firstFile-1], ".go") && command[firstFile-2] != "-p" {
		firstFile--
	}
	flags := command[:firstFile:firstFile]
	after := func(flag string) string {
		if i := slices.Index(flags[:len(flags)-1], flag); i >= 0 {
			return flags[i+1]
		}
		return ""
	}
	mark := slices.IndexFunc(flags, func(flag string) bool { return strings.HasPrefix(flag, Mark) })
	if mark < 0 || after("-p") == "" || after("-o") == "" || firstFile == len(command) {
		return fmt.Errorf("the command line %q is not the compiler's", command)
	}
	library, _, _ := strings.Cut(strings.TrimPrefix(flags[mark], Mark), ":")

	var sources []Source
	for _, name := range command[firstFile:] {
		path, err := filepath.Abs(name)
		if err != nil {
			return err
		}
		text, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		sources = append(sources, Source{path, text})
	}
	_, texts, err := Rewrite(after("-p"), library, sources)
	if err != nil {
		return err
	}
	for i, text := range texts {
		// The folder of the output is the go command's scratch space for this package.
		name := filepath.Join(filepath.Dir(after("-o")), fmt.Sprintf("outlined%d.go", i))
		if err := os.WriteFile(name, text, 0o666); err != nil {
			return err
		}
		flags = append(flags, name)
	}
	cmd := exec.Command(flags[0], flags[1:]...)
	cmd.Stdout, cmd.Stderr = out, out
	return cmd.Run()
}
