package engine_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/permlab/permlab/kernel/internal/nbtest"
)

// A step is a cell and a pattern that its output must match.
type step struct {
	cell, want string
	fails      bool
}

func check(t *testing.T, dir string, steps []step) {
	t.Helper()
	var sources []string
	for _, s := range steps {
		sources = append(sources, s.cell)
	}
	for i, got := range nbtest.Run(t, dir, sources...) {
		if s := steps[i]; !regexp.MustCompile("(?s)"+s.want).MatchString(got.Text) || s.fails != (got.Error != "") {
			t.Errorf("cell %d:\n%s\ngave (failed: %t):\n%s\nwant (failed: %t): %s", i+1, s.cell, got.Error != "", got.Text, s.fails, s.want)
		}
	}
}

func TestDeclarationsAndErrors(t *testing.T) {
	nbtest.BuiltinOnly(t)
	t.Parallel()
	check(t, t.TempDir(), []step{
		{cell: "func f() int { return 1 }\nconst (\n\ta = iota\n\tb\n)\n\nfunc at(i int) int {\n\treturn []int{7}[i]\n}\n%%\nfmt.Println(f(), b)", want: "^1 1\n$"},
		{cell: "func f() int { return 2 }\nconst a = 5\n%% x \"y z\"\nfmt.Println(f(), a, b, flag.Args()[1])", want: "^2 5 1 y z\n$"},
		{cell: "func f() int { return 3 }\n%%\n\nfmt.Println(nothing)", want: `^In\[3\]:4:13: undefined: nothing\n    fmt.Println\(nothing\)\n {16}\^$`, fails: true},
		{cell: "func f() int { return 4 }\nvar bad = at(3)", want: `\nIn\[1\]:8: panic: runtime error: index out of range.*return \[\]int\{7\}\[i\]$`, fails: true},
		{cell: "%rm f\nfmt.Println(1)", want: `^In\[5\]:2:1: expected declaration.*only %%`, fails: true},
		{cell: "%%\nfmt.Println(f())", want: "^2\n$"},
		{cell: "%rm at nothing\n%ls", want: "nothing is not declared.\nconst a\nconst b\nfunc f\n$"},
		{cell: "%test\nfunc TestX() {}", want: "^%test needs GoNB", fails: true},
		{cell: "%%bash\nls", want: "^%%bash needs GoNB", fails: true},
		{cell: "const kept = 6\n%%\npanic(kept)", want: "panic: 6", fails: true},
		{cell: "var bad = []int{}[kept]\n%%\nfmt.Println(bad)", want: "index out of range", fails: true},
		{cell: "%%\nfmt.Println(kept)", want: "^6\n$"},
		{cell: "%reset\n%ls", want: "^Nothing is declared"},
	})
}

func TestCommandsAndImports(t *testing.T) {
	nbtest.BuiltinOnly(t)
	t.Parallel()
	dir := filepath.Join(t.TempDir(), "my notes")
	if err := os.Mkdir(dir, 0o777); err != nil {
		t.Fatal(err)
	}
	check(t, dir, []step{
		{cell: "%env GOPROXY=off\n%env GREETING \"good day\"\n!echo $GREETING \\\n in ${PWD##*/}; exit 3", want: "good day in my notes\nexit status 3\n$"},
		{cell: "%%\nfmt.Printf(\"%T %T %T %s\", search.Options{}, problems.Func(\"f\", 2, nil).Len(), rand.NewPCG(1, 2), os.Getenv(\"GREETING\"))", want: `^search.Options int \*rand.PCG good day$`},
		{cell: "!*grep -c GREETING main.go; test $PWD = $GONB_TMP_DIR && test -x $PERMLAB_COMMAND && echo $PERMLAB_VERSION $CGO_ENABLED", want: `^1\n\S+ 0\n$`},
		{cell: "!mkdir mine; echo 'module example.test/go-mine' > mine/go.mod; echo 'package own; const N = 42' > mine/a.go\n!*go work use \"$GONB_DIR/mine\"\nimport \"example.test/go-mine\"", want: "^$"},
		{cell: "%%\nfmt.Println(own.N)", want: "^42\n$"},
		{cell: "!echo 'a: b: main.go:3' | $PERMLAB_COMMAND guard-stderr", want: "^a: b: main.go:3\n$"},
		{cell: `import "example.test/absent"`, want: "example.test/absent.*GOPROXY=off", fails: true},
		{cell: `import "github.com/permlab/permlab/gomea/serch"`, want: "^permlab has no package", fails: true},
		{cell: "%%\nlab.Show(errors.New(\"no such thing\"))", want: "no such thing", fails: true},
	})
}

// Stored runs depend on what the engine leaves beside the program.
func TestRunsAreReusedUntilTheirCodeChanges(t *testing.T) {
	t.Parallel()
	const show = "%%\nfmt.Println(\"first\")\nlab.Show(run.Result())\nfmt.Println(\"last\")"
	declare := func(weight string) string {
		return "var run = lab.Run{\n\tProblem: problems.Func(\"mine\", 6, func(o []int) float64 { return float64(" + weight + " + o[0]) }),\n" +
			"\tAlgorithm: gomea.PGOMEA{}, Options: search.Options{Evaluations: 500, Seed: 1},\n}\n" + show
	}
	dir := t.TempDir()
	cells := append(nbtest.Run(t, dir, declare("4321")), nbtest.Run(t, dir, "%ls", declare("4321"), declare("8765"))[1:]...)
	for i, want := range []struct {
		value  string
		loaded bool
	}{{"4321", false}, {"4321", true}, {"8765", false}} {
		text := cells[i].Text
		if !regexp.MustCompile("(?s)^first\n.*"+want.value+".*last\n$").MatchString(text) || strings.Contains(strings.ToLower(text), "loaded") != want.loaded {
			t.Errorf("cell %d gave %q, want %+v", i, text, want)
		}
	}
}

func TestProtocol(t *testing.T) {
	t.Parallel()
	python := nbtest.Need(t, "python3")
	if err := exec.Command(python, "-c", "import jupyter_kernel_test").Run(); err != nil {
		nbtest.Missing(t, "jupyter_kernel_test is not installed")
	}
	suite, err := os.ReadFile("testdata/protocol_test.py")
	if err != nil {
		t.Fatal(err)
	}
	out, err := nbtest.Command(t, t.TempDir(), python, "-c", string(suite), "-v").CombinedOutput()
	if t.Logf("%s", out); err != nil {
		t.Fatal(err)
	}
}
