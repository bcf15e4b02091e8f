//go:build unix

package lab_test

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/permlab/permlab/kernel/internal/nbtest"
)

// common is the part of the notebook that no edit touches. A number of 2 lets a run
// find the needle, and 1 does not. No probe is the needle, and the edit leaves the
// value of every stored order as it was, so only the fingerprint can notice it.
const common = `
import "example.org/mine/v1"

var needle = []int{3, 1, 4, 11, 5, 9, 2, 6, 10, 8, 7, 0}
var kept []any

func number(text []byte, _ error) int { return int(text[0] - '0') }

func hay(order []int) float64 {
	if slices.Equal(order, needle) {
		return -1
	}
	return float64(order[0])
}

type haystack struct{}

func (haystack) Len() int                     { return len(needle) }
func (haystack) Evaluate(order []int) float64 { return hay(order) }

var fromNeedle = gomea.QGOMEA{Seeding: gomea.Seeding{Orders: [][]int{needle}}}

func check(name string, p problems.Problem, a search.Algorithm) {
	r, err := lab.Run{Problem: p, Algorithm: a, Options: search.Options{Evaluations: 60, NoSnapshots: true}}.Result()
	lab.Show(err)
	var record struct{ Doubt string }
	text, _ := os.ReadFile(r.File)
	lab.Show(json.Unmarshal(text, &record))
	fmt.Printf("%s\t%v\t%v\t%s\n", name, r.Value < 0, r.Loaded, record.Doubt)
}
`

// A reader is the code that reads a place's number, at READ, with h of type HOLDS.
var readers = []struct{ name, declare, run string }{
	{"objective", "", `var h HOLDS = HELD
		_ = h
		check(NAME, problems.Func("f#", len(needle), func(order []int) float64 {
			if slices.Equal(order, needle) && READ != 2 {
				return 99
			}
			return hay(order)
		}), fromNeedle)`},
	{"problem type", `type r# struct{ h HOLDS }
		func (r#) Len() int { return len(needle) }
		func (r r#) Evaluate(order []int) float64 {
			if h := r.h; slices.Equal(order, needle) && READ != 2 {
				_ = h
				return 99
			}
			return hay(order)
		}`, "check(NAME, r#{HELD}, fromNeedle)"},
	{"algorithm", `type r# struct{ h HOLDS }
		func (r r#) Search(s *search.Session) error {
			if h := r.h; READ == 2 {
				_ = h
				s.Cost(needle)
			}
			return nil
		}`, "check(NAME, haystack{}, r#{HELD})"},
	{"local search", `type r# struct{ haystack; h HOLDS }
		func (r r#) NewLocalSearch(string, *rand.Rand) (problems.LocalSearch, error) {
			return func(b problems.Budget, order []int, value float64, _ int) float64 {
				if h := r.h; READ == 2 && b.Spend(1) {
					_ = h
					copy(order, needle)
					value = hay(order)
					b.Report(order, value)
				}
				return value
			}, nil
		}`, `check(NAME, r#{h: HELD}, gomea.PGOMEA{Seeding: gomea.Seeding{Share: 1, Search: local.Search{Own: "mine"}}})`},
	{"seeder", `type r# struct{ haystack; h HOLDS }
		func (r r#) Seeds(b problems.Budget, _ string, _ int) ([]problems.Solution, error) {
			order := problems.Identity(len(needle))
			if h := r.h; READ == 2 {
				_ = h
				copy(order, needle)
			}
			b.Spend(1)
			b.Report(order, hay(order))
			return []problems.Solution{{Order: order, Value: hay(order)}}, nil
		}`, `check(NAME, r#{h: HELD}, gomea.PGOMEA{Seeding: gomea.Seeding{Heuristic: "mine"}})`},
}

var (
	theNumber     = regexp.MustCompile(`\bK\b`)
	tellingEdit   = regexp.MustCompile(`«([^|]*)\|([^»]*)»`)
	unrelatedEdit = regexp.MustCompile(`‹([^|]*)\|([^›]*)›`)
)

// runEdits runs every reader on every place in a new kernel, with the number k, and
// with or without the unrelated edits. It returns what check printed for each case.
func runEdits(t *testing.T, dir string, k int, unrelated bool) map[string][]string {
	write := func(name, text string) {
		path := filepath.Join(dir, name)
		if err := cmp.Or(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	side := map[bool]string{false: "$1", true: "$2"}
	var commands, declarations, own, main strings.Builder
	for i, p := range places {
		for j, r := range readers {
			n := strconv.Itoa(i*len(readers) + j)
			fill := func(text string) string {
				text = strings.NewReplacer("HOLDS", cmp.Or(p.holds, "int"), "HELD", cmp.Or(p.held, "0"), "READ", "("+p.read+")").Replace(text)
				text = unrelatedEdit.ReplaceAllString(tellingEdit.ReplaceAllString(text, side[k == 2]), side[unrelated])
				text = strings.ReplaceAll(theNumber.ReplaceAllString(text, strconv.Itoa(k)), "#", n)
				return strings.ReplaceAll(text, "NAME", strconv.Quote(p.name+", "+r.name)) + "\n"
			}
			declarations.WriteString(fill(p.declare + "\n" + r.declare))
			own.WriteString(fill(p.own))
			main.WriteString(fill("{\n" + p.prepare + "\n" + r.run + "\n}"))
			if strings.Contains(p.read, "IN_") {
				fmt.Fprintf(&commands, "%%env IN_%s %d\n", n, k)
			}
			write("in"+n+".txt", strconv.Itoa(k))
			write("mine/v1/in"+n+".txt", strconv.Itoa(k))
		}
	}
	write("one.txt", "1")
	write("mine/go.mod", "module example.org/mine\n\ngo 1.16\n")
	write("mine/v1/mine.go", "package helpers\nimport (\"embed\"; \"os\")\n"+own.String())
	cells := nbtest.Run(t, dir,
		"!*go work use \"$GONB_DIR/mine\"\n!*go mod edit -replace example.org/mine=\"$GONB_DIR/mine\"\n"+commands.String(),
		common+declarations.String()+fmt.Sprintf("%%%% %d\n", k)+main.String())
	if cells[1].Error != "" {
		t.Fatal(cells[0].Text, cells[1].Text)
	}
	cases := map[string][]string{}
	for line := range strings.Lines(cells[1].Stdout) {
		fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		cases[fields[0]] = fields[1:]
	}
	if len(cases) != len(places)*len(readers) {
		t.Fatalf("%d cases of %d ran:\n%s", len(cases), len(places)*len(readers), cells[1].Text)
	}
	return cases
}

func TestNoEditBringsBackAStaleResult(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	first, unchanged, edited := runEdits(t, dir, 1, false), runEdits(t, dir, 1, true), runEdits(t, dir, 2, false)
	for _, p := range places {
		for _, r := range readers {
			name := p.name + ", " + r.name
			const found, loaded, doubt = 0, 1, 2
			if first[name][found] != "false" || edited[name][found] != "true" || edited[name][loaded] != "false" {
				t.Errorf("%s: before the edit %q, and after it %q", name, first[name], edited[name])
			}
			if got := unchanged[name]; got[loaded] != fmt.Sprint(p.doubt == "") || !strings.Contains(got[doubt], p.doubt) {
				t.Errorf("%s: after unrelated edits %q; want the doubt %q", name, got, p.doubt)
			}
		}
	}
	t.Log(len(places)*len(readers), "edits")
}
