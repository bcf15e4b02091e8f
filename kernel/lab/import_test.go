package lab

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/permlab/permlab/internal/text"
	"github.com/permlab/permlab/problems/catalog"
)

func csvFile(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "results.csv")
	must(0, os.WriteFile(path, []byte(content), 0o666))
	return path
}

func brief(r *Result) string {
	return fmt.Sprintf("%s/%s/%d/%v/%v", r.Algorithm, r.Problem.Name, r.Seed, r.Value, r.Complete())
}

func TestImportAsSpreadsheetsSave(t *testing.T) {
	const clean = "algorithm,instance,seed,value\nIG é,ta001,1,14040.5\nIG é,ta001,2,\n"
	for name, content := range map[string]string{
		"clean":          clean,
		"marked":         "\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n"),
		"UTF-16":         must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(clean, ",", "\t"))),
		"European":       "Results 2024;;;\r\r VALUE ;Seed;Instance;Algorithm\r14040,5;1;TA001;IG \xe9\r;;;\rNA;2,0;ta001;IG \xe9\r",
		"without a seed": "Algorithm,Instance,Value\n\"IG é\",ta001,\"14,040.5\"\nIG é,ta001,\n",
	} {
		results, err := ImportCSV(csvFile(t, content), catalog.Open("ta001")).Results()
		if got := names(results, brief); got != "IG é/ta001/1/14040.5/true|IG é/ta001/2/NaN/false" || results[0].Problem.Size != "20x5" {
			t.Errorf("%s: got %s and %v", name, got, err)
		}
	}
}

func TestImportErrors(t *testing.T) {
	const header = "algorithm,instance,seed,value\n"
	for content, want := range map[string]string{
		"algorithm,instance,seed\na,b,1\n": "no column value",
		header:                             "no results",
		header + "a,b,1,2\na,b,1,3\n":      "already on line 2",
		header + "a,b,-1,2\n":              "not a whole number",
		header + "a,b,1,good\n":            "good",
		header + ",b,1,2\n":                "empty",
	} {
		if _, err := ImportCSV(csvFile(t, content)).Results(); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "results.csv") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestImportedResultsJoin(t *testing.T) {
	e := smallExperiment(t)
	other := ImportCSV(csvFile(t, "algorithm,instance,seed,value\nsampler,Ta001,1,14040\n"))
	results := must(Join(other, e).Results())
	if r := results[0]; r.Algorithm != "sampler (imported)" || r.Problem.Name != "ta001" || results[1].Problem.Name != "ta001" || r.Problem.References[0].Value != 14033 {
		t.Errorf("got %v", r)
	}
	e.Problems = append(e.Problems, catalog.Open("ta001", catalog.Objective("makespan")))
	if _, err := Join(other, e).Results(); err == nil {
		t.Error("the objective was guessed")
	}
	other = ImportCSV(csvFile(t, "algorithm,instance,seed,value,objective\nx,ta001,1,1280,Makespan\n"))
	if r := must(Join(other, e).Results())[0]; r.Problem.Name != "ta001 (makespan)" {
		t.Errorf("got %v", r)
	}
}

func TestExportReadsBack(t *testing.T) {
	e := hostileExperiment(t)
	e.Algorithms = append(e.Algorithms, Named("#1", sampler{Fail: true}), Named("a;b", sampler{Step: 99}))
	results, path := must(e.Results()), csvFile(t, "")
	must(0, ExportCSV(path, Results(results)))
	complete := func(r *Result) string {
		if !r.Complete() {
			return fmt.Sprint(r.Algorithm, r.Stop)
		}
		return fmt.Sprint(brief(r), r.Problem.Maximized, r.Evaluations, r.Seconds)
	}
	if got, want := names(must(ImportCSV(path).Results()), complete), names(results, complete); got != want {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func FuzzImport(f *testing.F) {
	f.Add([]byte("algorithm;instance;seed;value;evaluations;best_known\na;b;1;2,5;1e3;2\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := text.Decode("f", data)
		if err != nil {
			return
		}
		results, _ := readResults(file)
		for _, r := range results {
			if r.Evaluations < 0 || r.Complete() && r.Value != r.Value {
				t.Errorf("got %v", r)
			}
		}
	})
}

// A row that starts with a name such as "#1" and ends in text was once taken for a comment.
func TestImportKeepsNamesThatStartWithAHash(t *testing.T) {
	path := filepath.Join(t.TempDir(), "results.csv")
	if err := os.WriteFile(path, []byte("algorithm,instance,seed,value,stop\n# a note\n#1,a,1,5,time\nb,a,1,6,time\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if results, err := ImportCSV(path).Results(); err != nil || len(results) != 2 {
		t.Errorf("got %v, %v", results, err)
	}
}
