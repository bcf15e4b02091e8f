//go:build unix

package setup

import "testing"

func TestThePrivateJupyterIsFoundOffThePath(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	h := Home{dir: t.TempDir()}
	must(t, place(h.path("venv", "bin", "python"), []byte("#!/bin/sh\n"), 0o777))
	if dir := h.JupyterDir(t.Context()); dir != "" {
		t.Errorf("an unfinished environment gave %s", dir)
	}
	must(t, place(h.path("venv", "requirements.txt"), sourceFile(requirements), 0o666))
	if dir := h.JupyterDir(t.Context()); dir != h.path("venv", "bin") {
		t.Errorf("got %q", dir)
	}
}
