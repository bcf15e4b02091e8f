package plots

import (
	"bytes"
	"crypto/sha512"
	"encoding/base64"
	"image/png"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/permlab/permlab/gomea/baseline"
	"github.com/permlab/permlab/gomea/linkage"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/internal/compare/fake"
	"github.com/permlab/permlab/kernel/lab"
	"github.com/permlab/permlab/kernel/plots/internal/figure"
	"github.com/permlab/permlab/problems/catalog"
	"github.com/permlab/permlab/problems/flowshop"
)

// drawn returns a figure's marks of one kind and key, in one panel.
func drawn(f Figure, panel int, kind figure.Kind, key string) []figure.Mark {
	return slices.DeleteFunc(must(f.describe()).Panels[panel].Marks, func(m figure.Mark) bool { return m.Kind != kind || m.Key != key })
}

func same(t *testing.T, what string, got []float64, want ...float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return a == b || math.Abs(a-b) < 1e-6 }) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func says(t *testing.T, f Figure, phrases ...string) {
	t.Helper()
	all := strings.Join(texts(t, must(f.Display())["image/svg+xml"].(string)), " ")
	for _, phrase := range phrases {
		if !strings.Contains(all, phrase) {
			t.Errorf("the figure does not say %q: %s", phrase, all)
		}
	}
}

var known = fake.Instance("a", "50", 100)

func TestConvergenceIsTheMedianStaircase(t *testing.T) {
	f := Convergence(fake.Runs("x", known, 101, 103, 109))
	line, spread := drawn(f, 0, figure.Line, "x")[0], drawn(f, 0, figure.Band, "x")[0]
	same(t, "evaluations", line.X, 1, 10, 20, 30, 1000)
	same(t, "median", line.Y, 103, 103, 3, 3, 3)
	same(t, "lower quartile", spread.Y, 102, 52, 2, 2, 2)
	same(t, "upper quartile", spread.Y2, 106, 106, 56, 6, 6)
	same(t, "values", drawn(f.Values(), 0, figure.Line, "x")[0].Y, 203, 203, 103, 103, 103)
	same(t, "seconds", drawn(f.ByTime(), 0, figure.Line, "x")[0].X, 0.001, 0.01, 0.02, 0.03, 1)
}

func TestConvergenceEndsWithTheFirstBudget(t *testing.T) {
	runs := fake.Runs("x", known, 101, 103)
	runs[0].Evaluations = 500
	same(t, "a timed run", drawn(Convergence(runs), 0, figure.Line, "x")[0].X, 1, 10, 20, 500)
	runs[0].Stop = search.TargetReached
	same(t, "a run that reached its target", drawn(Convergence(runs), 0, figure.Line, "x")[0].X, 1, 10, 20, 1000)
}

func TestARPDWeighsInstancesEquallyAndNamesItsReference(t *testing.T) {
	b := fake.Instance("b", "50", 200)
	runs := slices.Concat(fake.Runs("x", known, 101, 102, 106), fake.Runs("x", b, 220), fake.Stopped(search.Interrupted, fake.Runs("x", b, 900)), fake.Runs("y", known, 100))
	same(t, "x", drawn(ARPD(runs), 0, figure.Points, "x")[0].Y, (3+10)/2.0)
	same(t, "y, which lacks an instance", drawn(ARPD(runs), 0, figure.Points, "y")[0].Y)
	says(t, ARPD(runs).NoCaption(), "ARPD from best known (%)", "x, 1 missing and 1 interrupted on b", "y, 1 missing on b")
	says(t, ARPD(runs).Against("best found"), "ARPD from best found (%)")
	says(t, gallery()["arpd"], "ARPD from 2014 best (%)")
	says(t, gallery()["odd-signs"], "New best-known value: 97 on a (was 100)", "linear next to 0")
	says(t, gallery()["odd-interrupted"], "cut (interrupted)")
}

func TestBoxesFollowTukey(t *testing.T) {
	f := Boxes(fake.Runs("x", known, 101, 102, 103, 104, 130))
	same(t, "quartiles", drawn(f, 0, figure.Boxes, "x")[0].Y, 2, 4)
	same(t, "whiskers", drawn(f, 0, figure.Segments, "x")[0].Y, 2, 1, 1, 1)
	same(t, "outliers", drawn(f, 0, figure.Points, "x")[0].Y, 30)
}

func TestECDFCountsPairsOfRunAndTarget(t *testing.T) {
	line := drawn(ECDF(fake.Runs("x", known, 101, 104)).Within(5, 1), 0, figure.Line, "x")[0]
	same(t, "evaluations", line.X, 10, 10, 10, 20, 1000)
	same(t, "shares", line.Y, 0, 25, 50, 75, 75)
}

func TestScalabilityFindsTheExponent(t *testing.T) {
	var runs lab.Results
	for _, n := range []int{5, 10, 20, 40} {
		r := fake.Runs("x", fake.Instance(strings.Repeat("i", n), "", 100), float64(100+n/40))[0]
		r.Problem.Len, r.Trace[1].Evaluations = n, int64(2*n*n)
		runs = append(runs, r)
	}
	same(t, "medians", drawn(Scalability(runs), 0, figure.Line, "x")[0].Y, 50, 200, 800, math.Inf(1))
	says(t, Scalability(runs), "x 2.00", "∞")
}

func TestCliques(t *testing.T) {
	if got, want := cliques([]float64{1, 1.5, 2.2, 2.4, 5}, 1), [][2]int{{0, 1}, {1, 3}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// blocks returns a run on four items whose large population links a with c, and b with d.
func blocks() *lab.Result {
	shot := func(evaluations int64, size int, inside float64, tallies ...search.Tally) search.Snapshot {
		return search.Snapshot{
			Evaluations: evaluations, PopulationSize: size, Generation: int(evaluations), Tallies: tallies,
			Members:    [][]int{{3, 2, 1, 0}, {3, 2, 0, 1}, {3, 2, 1, 0}, {3, 2, 1, 0}},
			Dependency: linkage.NewMatrix(4, func(i, j int) float64 { return 0.1 + float64((i+j+1)%2)*(inside-0.1) }),
			Tree:       &linkage.Tree{Merges: []linkage.Merge{{Left: 2, Right: 0, Dependency: inside}, {Left: 1, Right: 3, Dependency: inside}, {Left: 4, Right: 5, Dependency: 0.1}}},
		}
	}
	tally := func(operator string, size int, trials int64) search.Tally {
		return search.Tally{Operator: operator, Size: size, Trials: trials, Accepted: 5, Improved: 1}
	}
	r := fake.Runs("x", known, 101)[0]
	r.Problem.Len, r.Problem.Labels = 4, []string{"a", "b", "c", "d"}
	r.Snapshots = []search.Snapshot{
		shot(10, 2, 1, tally("p", 1, 10)), shot(20, 64, 0.9), shot(50, 64, 0.3, tally("p", 1, 10), tally("p", 2, 10), tally("q", 0, 30)),
	}
	return r
}

func TestDependenciesShowALargePopulationInLeafOrder(t *testing.T) {
	p := must(Dependencies(blocks()).describe()).Panels[0]
	if got := strings.Join(p.X.Categories, ""); got != "cabd" {
		t.Errorf("the items are in the order %s", got)
	}
	same(t, "the first row", []float64{p.Heat.At(0, 1), p.Heat.At(0, 2), p.Heat.At(0, 3)}, 0.9, 0.1, 0.1)
	same(t, "the root's arms", p.Above.Marks[0].X[12:], 0.5, 0.5, 0.5, 2.5, 2.5, 2.5)
	says(t, Dependencies(blocks()).At(45), "generation 50")
	says(t, Dependencies(blocks()).Population(2), "Population of 2", "chance")

	broken := blocks()
	broken.Snapshots[1].Tree.Merges[0].Left = 9
	says(t, Dependencies(broken).At(20), "a b c d") // without the tree
}

func TestInsideARun(t *testing.T) {
	p := must(Positions(blocks()).describe()).Panels[0]
	if got := strings.Join(p.Y.Categories, ""); got != "dcba" {
		t.Errorf("the items are in the order %s", got)
	}
	same(t, "positions", []float64{p.Heat.At(0, 0), p.Heat.At(2, 2), p.Heat.At(2, 3)}, 100, 75, 25)
	same(t, "accepted by size", drawn(Acceptance(blocks()), 0, figure.Line, "p")[0].Y, 50, 50)
	same(t, "improved in all", drawn(Acceptance(blocks()), 1, figure.Points, "q")[1].Y, 100.0/30)
	same(t, "shares", drawn(Operators(blocks()), 0, figure.Band, "p")[0].Y2, 100, 25, 25)
}

func TestGanttDrawsTheBestOrder(t *testing.T) {
	r := solved(catalog.Open("ta001", catalog.Objective("makespan")), baseline.Random{}, 10)
	var ends []float64
	for _, m := range must(Gantt(r).describe()).Panels[0].Marks {
		ends = append(ends, m.X...)
	}
	same(t, "operations and makespan", []float64{float64(len(ends) / 2), slices.Max(ends)}, 100, r.Value)
}

func TestErrorsSayWhatToChange(t *testing.T) {
	runs := fake.Runs("x", known, 101, 102)
	imported := fake.Stopped(lab.Imported, fake.Runs("x", known, 101))
	imported[0].Trace, imported[0].Evaluations = nil, 0
	for want, f := range map[string]Figure{
		"figure is empty":       {},
		"there are no runs":     Convergence(),
		"a source is nil":       Convergence(nil),
		"ByTime does not apply": ARPD(runs).ByTime(),
		`it has "best known"`:   ARPD(runs).Against("2014"),
		"x, 1 failed on a":      ARPD(fake.Stopped(search.Failed, fake.Runs("x", known, 1))),
		"lower end first":       ARPD(runs).YRange(2, 1),
		"cannot end at NaN":     ARPD(runs).YRange(0, math.NaN()),
		"takes millimetres":     ARPD(runs).Size(3.3, 0),
		"too small":             gallery()["odd-many"].Size(40, 30),
		"source has 2":          Dependencies(runs),
		"has no snapshots":      Dependencies(runs[0]),
		"sizes are [2 64]":      Dependencies(blocks()).Population(5),
		"no δ1 and δ2":          DependencyFactors(blocks()),
		"imported results":      Convergence(imported),
		"what they cost":        ECDF(imported),
		"two algorithms":        CriticalDifference(runs),
		"between 0 and 1":       CriticalDifference(runs).Alpha(5),
		"has no schedule":       Gantt(solved(sorting(5), baseline.Random{}, 5)),
	} {
		if _, err := f.Display(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	says(t, gallery()["odd-hostile"], fake.Hostile[:9]...)
}

func TestSave(t *testing.T) {
	f, dir := ARPD(fake.Runs("Stützle δ", known, 96, 99)), t.TempDir()
	read := func(name string) []byte {
		must(0, f.Save(filepath.Join(dir, name)))
		return must(os.ReadFile(filepath.Join(dir, name)))
	}
	if w := must(png.DecodeConfig(bytes.NewReader(read("new/f.PNG")))).Width; w != 2008 {
		t.Errorf("85 mm at 600 dpi came to %d pixels", w)
	}
	if !bytes.Contains(read("f.svg"), []byte(`width="240.94pt"`)) {
		t.Error("the SVG image is not 85 mm wide")
	}
	if f.Save(filepath.Join(dir, "f.jpg")) == nil || f.ByTime().Save(filepath.Join(dir, "f.svg")) == nil || len(must(os.ReadFile(filepath.Join(dir, "f.svg")))) == 0 {
		t.Error("a failed save must be an error that leaves the old file")
	}
	read("f.pdf")
	text := string(must(exec.Command(tool(t, "pdftotext"), filepath.Join(dir, "f.pdf"), "-").Output()))
	if !strings.Contains(text, "Stützle δ") || !strings.Contains(text, "−1") {
		t.Errorf("the PDF's text is %q", text)
	}
	if f = gallery()["history"]; !bytes.Equal(read("1.pdf"), read("2.pdf")) {
		t.Error("one figure gave two different files")
	}
}

func TestChartsLinkToThePinnedECharts(t *testing.T) {
	f := gallery()["arpd"].Interactive()
	t.Setenv("PERMLAB_ECHARTS", "")
	page := must(f.Display())["text/html"].(string)
	if !strings.Contains(page, "echarts@5.6.0") || len(page) > 50_000 {
		t.Errorf("the page has %d bytes, and should link to ECharts", len(page))
	}
	if path := os.Getenv("PERMLAB_TEST_ECHARTS"); path != "" {
		if sum := sha512.Sum384(must(os.ReadFile(path))); !strings.Contains(page, base64.StdEncoding.EncodeToString(sum[:])) {
			t.Error("the link's hash is not that of the copy that is tested")
		}
	}
	t.Setenv("PERMLAB_ECHARTS", filepath.Join(t.TempDir(), "absent.js"))
	if _, err := f.Display(); err == nil || !strings.Contains(err.Error(), "PERMLAB_ECHARTS") {
		t.Errorf("a missing copy gave %v", err)
	}
}

func TestGanttKeepsAJobsColor(t *testing.T) {
	shop := must(flowshop.Generate(3, 2, 1, flowshop.Makespan))
	var legends [2]figure.Figure
	for i, order := range [][]int{{0, 1, 2}, {2, 0, 1}} {
		if err := gantt(&legends[i], must(shop.Schedule(order))); err != nil {
			t.Fatal(err)
		}
	}
	if a, b := legends[0].Legend, legends[1].Legend; len(a) != 3 || !reflect.DeepEqual(a, b) {
		t.Errorf("the legends are %v and %v", a, b)
	}
}
