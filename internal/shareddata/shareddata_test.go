package shareddata

import (
	"os"
	"path/filepath"
	"testing"
)

// ending notes how a test would have been ended.
type ending struct {
	testing.TB
	how string
}

func (e *ending) Skipf(string, ...any)  { e.how = "skip" }
func (e *ending) Fatalf(string, ...any) { e.how = "failure" }

func TestMissingDataFailsOnlyInCI(t *testing.T) {
	checkout := t.TempDir()
	if err := os.WriteFile(filepath.Join(checkout, "go.mod"), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	t.Chdir(checkout)
	for ci, want := range map[string]string{"": "skip", "true": "failure"} {
		t.Setenv("CI", ci)
		test := &ending{TB: t}
		Dir(test)
		if test.how != want {
			t.Errorf("with CI=%s, missing data gives %q, want %q", ci, test.how, want)
		}
	}
}
