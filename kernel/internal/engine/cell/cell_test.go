package cell

import (
	"go/parser"
	"go/token"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/permlab/permlab/kernel/internal/engine/workspace"
)

var index = workspace.Index{"flag": {{Path: "flag"}}, "lab": {{Path: "x/lab"}}}

// program returns the last cell's program on one line, without its line directives.
func program(t *testing.T, cells ...string) string {
	t.Helper()
	var (
		m    Memory
		code Code
	)
	for _, text := range cells {
		c, err := Split("In[1]", text)
		if err == nil {
			code, err = c.Parse()
		}
		if err != nil {
			t.Fatal(err)
		}
		before := m.Program(Code{}, index)
		next := m.With(code)
		if m.Program(Code{}, index) != before {
			t.Errorf("%q changed the memory that a failure returns to", text)
		}
		m = next
	}
	return strings.Join(strings.Fields(regexp.MustCompile(`/\*line .*?\*/`).ReplaceAllString(m.Program(code, index), "")), " ")
}

func TestRedefinition(t *testing.T) {
	for want, cells := range map[string][]string{
		"var a = 3 var _, b = 1, 2":                     {"var a, b = 1, 2", "var a = 3"},
		"const a = 9 const ( _ = iota b )":              {"const (\na = iota\nb\n)", "const a = 9"},
		"var x = 1 func":                                {"var x, y = f()", "var x = 1"},
		"var a = 2 var z = 1":                           {"var z = 1", "var a = 2"},
		"func (*T[K]) M() { 2 } func (U) M() {}":        {"func (T[K]) M() { 1 }\nfunc (U) M() {}", "func (*T[K]) M() { 2 }"},
		`"flag" var _ = 1 func main`:                    {"var _ = 1", "var _ = 1"},
		"func init () { 1 } func init () { 2 }":         {"func init_a() { 1 }", "func init_b() { 2 }"},
		`import "flag"; import "x/lab" var r = lab.Run`: {"var r = lab.Run", "%%\nlab := 1\nlab.X()"},
		`main; import "flag" var lab T`:                 {"var lab T", "%%\nlab.X()"},
		`main; import lab "mine"; import "flag" func`:   {`import lab "mine"`, `import unused "other"`, "%%\nlab.X()"},
		`"flag" func main() { flag.Parse() }`:           {"func main() { lab.X() }", ""},
	} {
		if got := program(t, cells...); !strings.Contains(got, want) {
			t.Errorf("%q gave\n%s\nwant within it\n%s", cells, got, want)
		}
	}
}

func TestWords(t *testing.T) {
	if got, want := Words(`%env  "a b"c "" "é\"\n" \n`), []string{"%env", "a bc", "", "é\"\n", `\n`}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// Any text can be completed, and a cell that parses gives a program that parses.
func FuzzCell(f *testing.F) {
	for _, seed := range []string{"%%\nlab.", "!a \\", "func (", "import \"\nvar a, b = 1, 2", "const (a = iota; b)\n%% x\n}", "// doc\nfunc init_() {}", "func () f() {}", "type T[K any] struct{}"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		c, err := Split("In[1]", text)
		if err != nil {
			return
		}
		Memory{}.Draft(c, index)
		code, err := c.Parse()
		if err != nil || code.Imports != nil { // their names come from the go command
			return
		}
		source := Memory{}.With(code).With(code).Program(code, index)
		if _, err := parser.ParseFile(token.NewFileSet(), "", source, 0); err != nil {
			t.Errorf("%v in\n%s", err, source)
		}
	})
}
