package tables

import (
	"encoding/csv"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/permlab/permlab/gomea/baseline"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/internal/compare/fake"
	"github.com/permlab/permlab/kernel/internal/registry"
	"github.com/permlab/permlab/kernel/lab"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/catalog"
)

func TestMain(m *testing.M) {
	store := must(os.MkdirTemp("", "permlab-tables"))
	defer os.RemoveAll(store)
	os.Setenv("PERMLAB_STORE", store)
	m.Run()
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// shows checks the plain form of a table, with runs of spaces read as one.
func shows(t *testing.T, table Table, phrases ...string) {
	t.Helper()
	text := must(table.Display())["text/plain"].(string)
	for _, phrase := range phrases {
		if !strings.Contains(strings.Join(strings.Fields(text), " "), phrase) {
			t.Errorf("the table does not show %q:\n%s", phrase, text)
		}
	}
}

var known = fake.Instance("a", "50", 100)

// Against the best, far has p = 2/252 = 0.0079 and near has p = 8/252 = 0.032.
func three() lab.Results {
	return slices.Concat(fake.Runs("best", known, 101, 102, 103, 104, 107), fake.Runs("near", known, 105, 106, 108, 109, 110), fake.Runs("far", known, 111, 112, 113, 114, 120))
}

func TestComparison(t *testing.T) {
	table := Comparison(three())
	shows(t, table, "a 100 *3.00 (3.40) 8.00 (7.60) [13.00 (14.00)]", "best known", "Mann-Whitney U test, p < 0.05, Bonferroni", "5 runs")
	shows(t, table.Holm(), "Holm correction for all pairs", "[8.00 (7.60)] [13.00 (14.00)]")
	shows(t, table.Alpha(0.01), "8.00 (7.60) 13.00 (14.00)", "too few runs")
	shows(t, table.Welch().Values(), "*103.0 (103.4) 108.0 (107.6) [113.0 (114.0)]", "permutation test of Welch's t")
	shows(t, table.Welch().AsInPapers().Values(), "*103.0 (103.4) [108.0 (107.6)]", "Welch's t-test", "as in Bosman")
	shows(t, table.Against("best found").Digits(0).Caption("Ours."), "a 101 *2 (2)", "Ours. Deviation (%) from the best found")
	shows(t, Pairwise(three()), "a best near 0.92 0.032 0.095", "a *best far 1.00 0.008 0.024")
}

// Far has p = 0.0079, which three pairs make 0.024, and two tests against the best 0.016.
func TestCorrectionCountsAllPairs(t *testing.T) {
	table := Comparison(three()).Alpha(0.02)
	shows(t, table, "8.00 (7.60) 13.00 (14.00)", "for all pairs within a row", "too few runs")
	shows(t, table.AsInPapers(), "8.00 (7.60) [13.00 (14.00)]", "for only the tests against a row's best")
}

func TestDirectionsAndReferences(t *testing.T) {
	profit := fake.Instance("profit", "50", 200)
	profit.Maximized = true
	zero, none := fake.Instance("zero", "50", 0), fake.Instance("none", "50")
	runs := slices.Concat(fake.Runs("x", profit, 202), fake.Runs("y", profit, 190), fake.Runs("x", zero, 3), fake.Runs("y", zero, 0), fake.Runs("x", none, 50), fake.Runs("y", none, 55))
	shows(t, Comparison(runs), "profit 200 !*-1.00 5.00", "zero (absolute) 0 3.00 *0.00", "none 50 *0.00 10.00",
		"New best-known value: 202 on profit (was 200)", "against the best found: none")
	shows(t, Comparison(runs).BySize(), "50 2 !*-0.50 7.50", "50 (absolute) 1")

	old := fake.Instance("old", "50", 100)
	old.References = append(old.References, problems.Reference{Name: "2014", Value: 110})
	shows(t, Comparison(fake.Runs("x", old, 104.5)).Against("2014"), "old 110 -5.00", "2014 best") // no record
}

func TestOnlyABestKnownValueGivesARecord(t *testing.T) {
	listed, proven := fake.Instance("listed", "50", 100), fake.Instance("proven", "50", 100)
	listed.References[0].Standing, proven.References[0].Optimal = problems.Listed, true
	table := Comparison(fake.Runs("x", listed, 99), fake.Runs("x", proven, 98))
	shows(t, table, "listed 100 -1.00 proven 100 -2.00", "may not be the best known: 99 on listed (listed 100)", "check the data: 98 on proven (optimum 100)")
	if text := strings.ToLower(must(table.Markdown())); strings.Contains(text, "new best") {
		t.Errorf("a record is announced:\n%s", text)
	}
}

func TestDifferentThingsAreNotPooled(t *testing.T) {
	other := fake.Instance("b", "50", 100)
	other.Objective = "makespan"
	shows(t, Comparison(fake.Runs("x", known, 101), fake.Runs("x", other, 109)).BySize(), "50 cost 1 1.00", "50 makespan 1 9.00")
	short, long := lab.Run{Problem: catalog.Open("ta001"), Algorithm: baseline.Random{}}, lab.Run{Problem: catalog.Open("ta001"), Algorithm: baseline.Random{}}
	short.Options.Evaluations, long.Options.Evaluations = 10, 20
	shows(t, Comparison(short, long), "random (10 evaluations) random (20 evaluations)", "different budgets on ta001")
	long.Problem = catalog.Open("ta002")
	shows(t, Comparison(short, long).BySize(), "Budgets differ among the instances of size 20x5")
}

func TestLostRunsAreReportedAndNotAveraged(t *testing.T) {
	b := fake.Instance("b", "50", 100)
	runs := slices.Concat(fake.Runs("x", known, 102, 104), fake.Runs("x", b, 106), fake.Stopped(search.Interrupted, fake.Runs("x", b, 500)),
		fake.Runs("y", known, 101, 101), fake.Stopped(search.Failed, fake.Runs("y", b, 100)))
	shows(t, Comparison(runs), "b 100 *6.00 (6.00)† –†", "Average *4.50 (4.50)† –†", "x, 1 interrupted on b; y, 1 missing and 1 failed on b. First error (y on b, seed 0)")
	shows(t, Comparison(runs).BySize(), "50 2 *4.50 (4.50)† –†")
}

// ladder has algorithms that are each worse than the one before, on every instance.
func ladder(instances int, algorithms ...string) (runs lab.Results) {
	for i := range instances {
		for a, name := range algorithms {
			v := float64(99 + a*(i+1))
			runs = append(runs, fake.Runs(name, fake.Instance(fmt.Sprint(algorithms[i%len(algorithms)], i), "50", 100), v, v+0.1, v+0.2, v+0.3, v+0.4, v+0.5)...)
		}
	}
	return runs
}

func TestTestsOverInstances(t *testing.T) {
	runs := ladder(10, "x", "y", "z")
	shows(t, Pairwise(runs).BySize(), "50 *x y 1.00 0.002 0.006", "Wilcoxon") // 2/2¹⁰
	// χ² = n(k-1), and the critical difference is Demšar's 2.343·√(k(k+1)/6n).
	shows(t, Ranks(runs), "χ² = 20.00", "critical difference 1.05", "x *1.00", "y 2.00 0.065", "z [3.00] < 0.001")
	shows(t, Ranks(ladder(5, "x", "y")), "Sign test: p = 0.06", "y 2.00 0.06") // 2/2⁵
	shows(t, Ranks(ladder(6, "x", "y")), "y [2.00] 0.031")
	for _, table := range []Table{Comparison(runs[1:]).BySize(), Pairwise(runs[1:]).BySize(), Ranks(runs[1:])} {
		shows(t, table, "takes equally many of each")
	}
}

func TestRuntime(t *testing.T) {
	runs := fake.Runs("x", known, 100, 100, 100, 102)
	shows(t, Runtime(runs), "a x 3/4 353 13 25 ∞", "the best known value") // (10+20+30+1000)/3
	shows(t, Runtime(runs).Within(2).ByTime(), "4/4 0.025", "within 2%")
	for _, r := range runs {
		r.Options.Target = new(250.0)
	}
	shows(t, Runtime(runs), "4/4 1 1 1 1", "own target")
}

func TestNamesStayText(t *testing.T) {
	table := Comparison(ladder(2, fake.Hostile...))
	var text strings.Builder
	for d := xml.NewDecoder(strings.NewReader(must(table.HTML()))); ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if e, ok := token.(xml.StartElement); ok && !slices.Contains(strings.Fields("div p table thead tbody tr th td b u span"), e.Name.Local) {
			t.Errorf("a name became the element %s", e.Name.Local)
		} else if data, ok := token.(xml.CharData); ok {
			text.Write(data)
		}
	}
	if want := strings.Join(fake.Hostile[:9], ""); !strings.Contains(text.String(), want) {
		t.Errorf("the HTML reads %s", text.String())
	}

	records := must(csv.NewReader(strings.NewReader(must(table.CSV()))).ReadAll())
	if records[1][1] != "IG_rs 50%" || records[3][1] != "'=1+1" || records[1][2] != "-0.75" {
		t.Errorf("the CSV starts %q", records[:4])
	}
	for line := range strings.Lines(must(table.Markdown())) {
		if bars := strings.Count(line, "|") - strings.Count(line, `\|`); bars != 0 && bars != len(fake.Hostile)+3 || strings.Count(line, "<img") != strings.Count(line, `\<img`) {
			t.Errorf("a name broke the Markdown line %s", line)
		}
	}
}

func TestLaTeXCompiles(t *testing.T) {
	dir := t.TempDir()
	command := func(name string, args ...string) string {
		if _, err := exec.LookPath(name); err != nil && os.Getenv("CI") != "true" {
			t.Skip(err)
		}
		cmd := exec.Command(name, args...)
		cmd.Dir = dir
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", name, err, out)
		}
		return string(out)
	}
	hostile := append(ladder(3, fake.Hostile...), fake.Runs("[first] --\"x\" ~ ąő", known, math.Inf(1))...)
	paper := `\documentclass{article}\usepackage{booktabs,colortbl,graphicx,longtable}\begin{document}`
	for i, table := range []Table{Comparison(hostile).Caption("100% & more"), Comparison(ladder(60, "x", "y")), Pairwise(three()), Ranks(hostile[:198]), Runtime(hostile[:66])} {
		must(0, table.Save(filepath.Join(dir, fmt.Sprint("t", i, ".tex"))))
		paper += fmt.Sprintf(`\input{t%d} See \ref{tab:t%[1]d}.\clearpage`, i)
	}
	must(0, BibTeX(hostile).Save(filepath.Join(dir, "none.bib")))
	must(0, os.WriteFile(filepath.Join(dir, "all.bib"), []byte(references), 0o666))
	must(0, os.WriteFile(filepath.Join(dir, "paper.tex"), []byte(paper+`\nocite{*}\bibliographystyle{plain}\bibliography{all,none}\end{document}`), 0o666))
	compile := []string{"-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "paper"}
	command("pdflatex", compile...)
	if log := command("bibtex", "paper"); strings.Contains(log, "Warning") {
		t.Error(log)
	}
	command("pdflatex", compile...)
	text := command("pdftotext", "-layout", "paper.pdf", "-")
	for _, want := range []string{"rs 50%", "</script>", "=1+1", "../x", `\input{x} #1 &`, "[U+7B97]", "100% & more", "y59", "See 2.", "taboo search"} {
		if !strings.Contains(text, want) {
			t.Errorf("the paper does not show %q", want)
		}
	}
}

func TestBibTeX(t *testing.T) {
	run := lab.Run{Problem: catalog.Open("ta001"), Algorithm: baseline.RKEDA{}, Options: search.Options{Evaluations: 10}}
	text := must(BibTeX(run, fake.Runs("mine", known, 1), fake.Runs("ig (Removals=2)", known, 1)).Text())
	for _, want := range []string{"{ayodele2017,", "{taillard1993,", "{ruiz2007,", "No entry for algorithm mine and instance a."} {
		if !strings.Contains(text, want) || strings.Count(text, "@") != 3 {
			t.Errorf("want three entries and %q:\n%s", want, text)
		}
	}
	for _, e := range registry.All() {
		if text := must(BibTeX(fake.Runs(e.Name, known, 1)).Text()); !strings.Contains(text, "@") && e.Name != "random" {
			t.Errorf("references.bib has no entry for the built-in algorithm %s", e.Name)
		}
	}
}

func TestErrorsSayWhatToChange(t *testing.T) {
	for want, table := range map[string]Table{
		"table is empty":        {},
		"there are no runs":     Comparison(),
		"Within does not apply": Comparison(three()).Within(1),
		"cannot be averaged":    Comparison(three()).Values().BySize(),
		"between 0 and 1":       Comparison(three()).Alpha(5),
		"outside 0 to 12":       Comparison(three()).Digits(-1),
		"two instances":         Ranks(three()),
		"two algorithms":        Pairwise(three()[:5]),
	} {
		if _, err := table.Display(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	if err := Comparison(three()).Save(filepath.Join(t.TempDir(), "t.docx")); err == nil {
		t.Error("an unknown format was accepted")
	}
}

// BenchmarkComparison has five algorithms and 20 seeds on each instance, so every test is exact.
func BenchmarkComparison(b *testing.B) {
	for _, instances := range []int{120, 1200} {
		var runs lab.Results
		for i := range instances {
			for a := range 5 {
				values := make([]float64, 20)
				for seed := range values {
					values[seed] = float64(1000 + (seed*seed*31+i*7+a*13)%97)
				}
				runs = append(runs, fake.Runs(fmt.Sprint("a", a), fake.Instance(fmt.Sprint("i", i), "50", 1000), values...)...)
			}
		}
		b.Run(fmt.Sprint(len(runs), "-runs"), func(b *testing.B) {
			for b.Loop() {
				must(Comparison(runs).Display())
			}
		})
	}
}
