package setup

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// ReadNotebook returns a notebook file's text, or says why it is not a notebook.
func ReadNotebook(path string) ([]byte, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	text = bytes.TrimPrefix(text, []byte("\uFEFF"))
	var notebook struct{ Nbformat int }
	if err := json.Unmarshal(text, &notebook); err != nil {
		return nil, fmt.Errorf("%s is not a notebook: %w", path, err)
	}
	if notebook.Nbformat == 0 {
		return nil, fmt.Errorf("%s is not a notebook: it has no nbformat", path)
	}
	return text, nil
}

// Execute runs the notebook at path in a new kernel, in the notebook's folder, and
// returns it with its new outputs. It stops at the first cell that fails.
func (in *Installation) Execute(ctx context.Context, path string) ([]byte, error) {
	text, err := ReadNotebook(path)
	if err != nil {
		return nil, err
	}
	cmd := in.jupyterCommand(ctx, NBConvert.name, os.Interrupt, "--to=notebook", "--execute", "--stdin", "--stdout", "--log-level=ERROR",
		"--ExecutePreprocessor.kernel_name=permlab", "--ExecutePreprocessor.timeout=-1",
		"--ExecutePreprocessor.record_timing=False", "--CoalesceStreamsPreprocessor.enabled=True")
	var stderr strings.Builder
	cmd.Dir, cmd.Stdin, cmd.Stderr = filepath.Dir(path), bytes.NewReader(text), &stderr
	out, err := cmd.Output()
	if ctx.Err() != nil {
		return nil, errors.New(path + ": interrupted")
	}
	if err == nil {
		return out, nil
	}
	report := colours.ReplaceAllString(stderr.String(), "")
	if _, cell, ok := strings.Cut(report, "An error occurred while executing the following cell:\n"); ok {
		return nil, fmt.Errorf("%s: this cell failed:\n%s", path, strings.TrimSpace(cell))
	}
	return nil, fmt.Errorf("%s: nbconvert: %w\n%s", path, err, strings.TrimSpace(pythonFrames.ReplaceAllString(report, "")))
}

var (
	colours      = regexp.MustCompile("\x1b\\[[0-9;]*m")
	pythonFrames = regexp.MustCompile(`(?m)^Traceback \(most recent call last\):\n(  .*\n)*`)
)
