package lab

import (
	"strings"
	"testing"

	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/catalog"
)

func TestProblemsAreExplained(t *testing.T) {
	for want, p := range map[string]problems.Problem{
		"0              54  79  16  66  58": catalog.Open("ta001"), // Taillard's first job
		"mine (3): maximise the objective":  problems.Maximize(problems.Func("mine", 3, func([]int) float64 { return 0 })),
	} {
		if shown := must(render(p))["text/plain"].(string); !strings.Contains(shown, want) {
			t.Errorf("got\n%s\nwant %q", shown, want)
		}
	}
	if _, err := render(catalog.Open("nothing.csv")); err == nil {
		t.Error("a missing file was shown")
	}
}
