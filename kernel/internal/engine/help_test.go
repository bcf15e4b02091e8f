package engine

import (
	"slices"
	"strings"
	"testing"
)

func TestTabSaysThatGoplsIsNotThereYet(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	const text = "%%\nrun.Res"
	reply := (&session{dir: t.TempDir()}).complete(t.Context(), text, len(text))
	matches := reply["matches"].([]string)
	if len(matches) < 2 || !strings.Contains(matches[0], "gopls") || matches[0][0] == matches[1][0] || reply["cursor_start"] != len(text) {
		t.Errorf("got %v, want a menu from which Jupyter types nothing by itself", reply)
	}
}

func TestHelpFollowsTheCellsThatGoNBRuns(t *testing.T) {
	var s session
	for _, text := range []string{"var old = 1", "%reset\nvar a, b = 1, 2", "%test\nimport m \"example.test/m\"\nfunc f() {}", "%rm a", "%%bash\nls -l", "var broken = ("} {
		s.follow(t.Context(), text)
	}
	if got, want := s.memory.List(), []string{`import m "example.test/m"`, "func f", "var b"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
