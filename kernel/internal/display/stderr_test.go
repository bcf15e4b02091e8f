package display

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/permlab/permlab/kernel/internal/nbtest/gonbparser"
)

const testDir = "/tmp/gonb_1"

func guarded(writes ...string) string {
	var out strings.Builder
	g := &guard{out: &out, dir: testDir}
	for _, text := range writes {
		_, _ = g.Write([]byte(text)) // a builder cannot fail
	}
	return out.String()
}

// Each of these lines crashes GoNB v0.11.4, which loses all the notebook's declarations.
func TestLinesThatCrashGoNBAreMadeSafe(t *testing.T) {
	for _, line := range []string{
		"Error: a: b (main.go:3): c",
		"Error: pgomea on mine failed: panic in main.cost (main.go:3): boom",
		"2026/01/02 15:04:05 " + testDir + "/main.go:3",
		"note: it: see domain.go:3",
		"a: b: main_test.go:3",
		testDir + "/main.go:3:0: no column",
		"main.go:99999999999999999999",
		"a: b: " + strings.Repeat("x", 2*lookBack) + testDir + "/main.go:3",
	} {
		if gonbparser.Fatal(line) == "" {
			t.Errorf("the model of GoNB survives %.80q", line)
		}
		if safe := guarded(line); gonbparser.Fatal(safe) != "" {
			t.Errorf("%.80q is still fatal", safe)
		}
	}
}

func TestNoTextCrashesGoNBOrLooksDifferent(t *testing.T) {
	pieces := []string{"main", ".go", "_test", "main.go", testDir + "/main.go", ":", ": ", "0", "3", "x", "\n", "\r", "\t"}
	random := rand.New(rand.NewPCG(1, 2))
	for trial := 0; trial < 2000 && !t.Failed(); trial++ {
		writes := make([]string, 60)
		for i := range writes {
			writes[i] = pieces[random.IntN(len(pieces))]
		}
		safe := guarded(writes...)
		if line := gonbparser.Fatal(safe); line != "" {
			t.Errorf("%q is fatal", line)
		}
		if seen := strings.ReplaceAll(safe, invisible, ""); seen != strings.Join(writes, "") {
			t.Errorf("the reader sees %q", seen)
		}
		if again := guarded(safe); again != safe { // both the cell and its launcher guard the text
			t.Errorf("%q became %q", safe, again)
		}
	}
}

func TestRealFramesReachGoNB(t *testing.T) {
	t.Setenv(PipeVariable, "pipe")
	t.Setenv("GONB_TMP_DIR", testDir)
	for _, text := range []string{
		"panic: boom\n\nmain.cost()\n\t" + testDir + "/main.go:12 +0x1d\n",
		"Error: boom\n" + CellLine("/private"+testDir+"/main.go", 12),
	} {
		if got := guarded(text); got != text || !strings.Contains(got, "\n\t") || !strings.Contains(got, testDir+"/main.go:12") {
			t.Errorf("%q became %q", text, got)
		}
	}
	if got := CellLine("/home/me/tool/main.go", 12); got != "" {
		t.Errorf("another program's line gave %q", got)
	}
}
