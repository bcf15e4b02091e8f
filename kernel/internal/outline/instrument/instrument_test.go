package instrument

import (
	"bytes"
	"fmt"
	"go/parser"
	"go/token"
	"os"
	"strings"
	"testing"
)

// Whole notebooks are outlined by the tests of package lab.

func TestWhatAFunctionIsMadeOf(t *testing.T) {
	for body, want := range map[string]string{
		"return x":                                   "x",
		"x++; x += 2; x = 3; return 0":               "",
		"x = x + 1; return 0":                        "x",
		"list = append(list, 1); return 0":           "",
		"list = append(list[1:], 1); return 0":       "list",
		"x := 1; return x":                           "",
		`return len(os.Getenv("A"))`:                 "input A",
		`return len(os.Getenv(name))`:                "name, input B",
		`name := "A"; return len(os.Getenv(name))`:   "os.Getenv",
		`os := T{}; return len(os.Getenv("A"))`:      "T",
		"return Sqrt(2)":                             "math.Sqrt",
		"return other.F()":                           "other?.F",
		"t := time.Now(); x += time.Since(t)":        "stopwatch x",
		"t := time.Now(); return t":                  "time.Now",
		"t := time.Now(); d := 0; d = time.Since(t)": "time.Since",
		"fmt.Println(time.Since(x).Seconds())":       "fmt.Println, x",
		"return fmt.Sprint(time.Since(x))":           "fmt.Sprint, time.Since, x",
		"n, _ := fmt.Print(time.Since(x)); return n": "fmt.Print, time.Since, x",
		"fmt.Println(s.Elapsed())":                   "fmt.Println",
		"return s.Elapsed()":                         "elapsed",
	} {
		const file = `package main; import ("fmt"; . "math"; "os"; "time"; "example.org/go-other")
			var x, list any; const name = "B"; type T struct{}; func f(s any) int { %s }`
		p, _, err := Rewrite("main", "", []Source{{"/cell/main.go", fmt.Appendf(nil, file, body)}})
		if err != nil {
			t.Fatal(err)
		}
		code := p.Declarations["f"][0]
		var got []string
		for _, n := range code.Uses {
			got = append(got, strings.TrimPrefix(strings.TrimPrefix(n.Qualifier+"?"+n.Package+"."+n.Name, "?"), "main."))
		}
		for _, input := range code.Inputs {
			got = append(got, "input "+input.Name)
		}
		for _, name := range code.Stopwatches {
			got = append(got, "stopwatch "+name)
		}
		if code.Elapsed {
			got = append(got, "elapsed")
		}
		if got := strings.Join(got, ", "); got != want {
			t.Errorf("%s: got %q, want %q", body, got, want)
		}
	}
}

func TestOnlyLiteralsThatCanBeKeptAreChanged(t *testing.T) {
	for body, want := range map[string]string{
		"keep(func() { use(a, b) })":                              "[a b]",
		"keep(func(a int) { b++; use(a) })":                       "[]",
		"keep(func() { keep(func() { use(a) }) })":                "[a][a]",
		"func() { use(a) }(); defer func() { use(b) }()":          "",
		"sort.Slice(a, func(i, j int) bool { return b })":         "",
		"g := func() { use(a) }; h := func() { g() }; h()":        "",
		"g := func() { use(a) }; h := func() { g() }; keep(h)":    "[a][g]",
		"g := func() { use(a) }; g(); g = nil":                    "[a]",
		"keep(func() { g := func() { use(b) }; g(); use(a, g) })": "[b a][b]",
	} {
		p, _, err := Rewrite("main", "", []Source{{"/cell/main.go", []byte(`package main; import "sort"; func f(a, b any) { ` + body + " }")}})
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		for _, l := range p.Literals {
			got += fmt.Sprint(l.Captures)
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", body, got, want)
		}
	}
}

// What parses still does afterwards, and has the same lines below the directive.
func FuzzRewrite(f *testing.F) {
	for _, name := range []string{"reader.go", "rewrite.go", "literals.go"} {
		text, err := os.ReadFile(name)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(text)
	}
	f.Add([]byte("\uFEFFpackage p\nfunc (t T[K, _]) m() any { const n = len(t); return func() { _ = n } }\nfunc ()f()"))
	f.Fuzz(func(t *testing.T, text []byte) {
		_, files, err := Rewrite("p", "", []Source{{"/p/p.go", text}})
		if err != nil {
			return
		}
		for _, file := range files {
			if _, err := parser.ParseFile(token.NewFileSet(), "", file, 0); err != nil {
				t.Errorf("%v in\n%s", err, file)
			}
		}
		if lines := func(b []byte) int { return bytes.Count(b, []byte("\n")) }; lines(files[1]) != lines(text)+1 {
			t.Errorf("%d lines became %d", lines(text), lines(files[1]))
		}
	})
}
