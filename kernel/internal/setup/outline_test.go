package setup

import (
	"os/exec"
	"regexp"
	"slices"
	"testing"
)

// A package with an outline is compiled again for each version of the library.
func TestNothingThatTheLibraryLinksHasAnOutline(t *testing.T) {
	const foreign = "github.com/spf13/pflag"
	args := append([]string{"build", "-a", "-n", "-tags", cellTag}, outlineFlags()[1:]...)
	out, err := exec.Command("go", append(args, "../../lab", "../../plots", "../../tables", "../../landscape", foreign)...).CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	var outlined []string
	for _, match := range regexp.MustCompile(` -p (\S+) .*PERMLAB_OUTLINE`).FindAllSubmatch(out, -1) {
		outlined = append(outlined, string(match[1]))
	}
	if !slices.Equal(outlined, []string{foreign}) {
		t.Errorf("%q have outlines, want only %s", outlined, foreign)
	}
}
