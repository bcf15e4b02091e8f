package plots

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"flag"
	"fmt"
	"image/png"
	"io"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/permlab/permlab/gomea"
	"github.com/permlab/permlab/gomea/baseline"
	"github.com/permlab/permlab/gomea/linkage"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/internal/compare/fake"
	"github.com/permlab/permlab/kernel/lab"
	"github.com/permlab/permlab/kernel/landscape"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/catalog"
	"github.com/permlab/permlab/problems/inversions"
	"github.com/permlab/permlab/problems/jobshop"
	"github.com/permlab/permlab/problems/oas"
)

var galleryDir = flag.String("gallery", "", "save every test figure in this `folder`, in every format, to look at")

func TestMain(m *testing.M) {
	store := must(os.MkdirTemp("", "permlab-plots"))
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

func solved(p problems.Problem, a search.Algorithm, evaluations int64) *lab.Result {
	return must(lab.Run{Problem: p, Algorithm: a, Options: search.Options{Evaluations: evaluations, Seed: 1}}.Result())
}

func sorting(n int) problems.Problem { return must(inversions.New(inversions.Inversions, n)) }

// grid runs algorithms on instances without storing them.
func grid(instances []problems.Problem, algorithms []search.Algorithm, seeds uint64, evaluations int64) (results lab.Results) {
	for _, p := range instances {
		for _, a := range algorithms {
			for seed := range seeds {
				o := search.Options{Evaluations: evaluations, Seed: seed, NoSnapshots: true}
				if _, ok := p.(*inversions.Problem); ok {
					o.Target = &problems.Describe(p).References[0].Value
				}
				results = append(results, &lab.Result{Result: *must(search.Solve(context.Background(), p, a, o)), Options: o})
			}
		}
	}
	return results
}

// gallery has every plot of real runs, and the plots of awkward data.
var gallery = sync.OnceValue(func() map[string]Figure {
	ta001, ta031 := catalog.Open("ta001"), catalog.Open("ta031")
	run := solved(ta031, gomea.PGOMEA{}, 2_000_000)
	fixed := solved(ta031, gomea.PGOMEA{PopulationSize: 100}, 400_000)
	algorithms := []search.Algorithm{gomea.PGOMEA{}, gomea.PGOMEA{Linkage: linkage.RandomTree}, gomea.QGOMEA{}, baseline.RKEDA{}}
	study := grid([]problems.Problem{ta001, catalog.Open("ta002"), catalog.Open("ta011"), catalog.Open("ta012"), ta031, catalog.Open("ta032")}, algorithms, 5, 10_000)
	scaling := grid([]problems.Problem{sorting(5), sorting(10), sorting(20), sorting(40)}, []search.Algorithm{gomea.PGOMEA{}, gomea.QGOMEA{}, baseline.Random{}}, 5, 10_000)

	var many, hostile, long lab.Results
	for i := range 6 {
		in := fake.Instance(fake.Hostile[i], fake.Hostile[i/2+3], 100)
		for a, name := range fake.Hostile {
			hostile = append(hostile, fake.Runs(name, in, float64(100+a+i), float64(103+2*a), float64(108+a))...)
		}
		in = fake.Instance(fmt.Sprint("instance ", i), fmt.Sprint(10*(i/2+1)), 100)
		for a := range 24 {
			many = append(many, fake.Runs(fmt.Sprint("method ", a), in, float64(101+a+(a*i*7)%11), float64(103+a), float64(110+a))...)
		}
		in.Size = strings.Repeat("a long size ", 6) + in.Size
		for a := range 3 {
			long = append(long, fake.Runs(strings.Repeat("a very long name ", 4+6*a)+fmt.Sprint("(Population=", a, ")"), in, float64(101+a), float64(103+a+i))...)
		}
	}
	known, inf := fake.Instance("a", "50", 100), math.Inf(1)
	point := fake.Runs("one", known, 103)
	point[0].Trace, point[0].Evaluations = []search.Point{{Evaluations: 1, Value: 103}}, 1
	signs := slices.Concat(fake.Runs("zero", known, 100, 100, 100), fake.Runs("record", known, 97, 99, 99.9), fake.Runs("above", known, 100.1, 101, 140))
	infinite := slices.Concat(fake.Runs("never", known, inf, inf), fake.Runs("mostly", known, 101, 105, 110, inf), fake.Runs("huge", known, 120, math.MaxFloat64, 130))
	gaps := slices.Concat(fake.Runs("whole", known, 101, 102, 103), fake.Runs("whole", fake.Instance("b", "50"), 7, 8, 9), fake.Runs("whole", fake.Instance("c", "9", 0), 0, 1, 2),
		fake.Runs("gappy", known, 104, 105), fake.Stopped(search.Failed, fake.Runs("gappy", known, 100)))
	named := new(*solved(must(inversions.New(inversions.SequentialPairs, 11)), gomea.QGOMEA{PopulationSize: 64}, 5000))
	named.Problem.Labels = fake.Hostile

	return map[string]Figure{
		"convergence":         Convergence(run),
		"convergence-seeds":   Convergence(study[80:100]).Values().ByTime().LogX(false),
		"convergence-sizes":   Convergence(study),
		"convergence-range":   Convergence(study[80:100]).XRange(1000, 10_000).YRange(0, 12).LogY(false).NoCaption().Size(85, 50),
		"arpd":                ARPD(study).Against("2014"),
		"boxes":               Boxes(study).ByInstance(),
		"boxes-values":        Boxes(study[:40]).Values(),
		"ecdf":                ECDF(study),
		"scalability":         Scalability(scaling),
		"critical":            CriticalDifference(study),
		"dependencies":        Dependencies(run),
		"dependencies-pairs":  Dependencies(solved(must(inversions.New(inversions.SequentialPairs, 40)), gomea.QGOMEA{}, 100_000)),
		"dependencies-500":    Dependencies(solved(catalog.Open("ta111"), gomea.PGOMEA{PopulationSize: 32}, 70_000)),
		"history":             DependencyHistory(fixed),
		"factors":             DependencyFactors(fixed, solved(ta031, gomea.PGOMEA{PopulationSize: 30}, 100_000)),
		"populations":         Populations(run),
		"diversity":           Diversity(run),
		"diversity-two":       Diversity(fixed, solved(ta031, baseline.RKEDA{}, 100_000)),
		"positions":           Positions(run),
		"acceptance":          Acceptance(run),
		"operators":           Operators(run),
		"gantt-flowshop":      Gantt(solved(ta001, gomea.PGOMEA{}, 5000)),
		"gantt-jobshop":       Gantt(solved(must(jobshop.Generate(10, 10, 1)), gomea.PGOMEA{}, 5000)),
		"gantt-orders":        Gantt(solved(must(oas.Generate(25, 0.5, 0.5, 1, oas.Profit)), gomea.QGOMEA{}, 5000)),
		"gantt-500":           Gantt(solved(catalog.Open("ta111"), baseline.Random{}, 10)),
		"fitness-distance":    FitnessDistance(landscape.FitnessDistance{Problem: ta001, LocalOptima: true}),
		"neutrality":          Neutrality(landscape.Neutrality{Problem: catalog.Open("ta001", catalog.Objective("makespan"))}),
		"walk":                RandomWalk(landscape.RandomWalk{Problem: ta031}),
		"relinking":           Relinking(landscape.Relinking{Problem: ta031}),
		"network":             OptimaNetwork(landscape.OptimaNetwork{Problem: ta001, Runs: 10, Iterations: 60}),
		"odd-point":           Convergence(point).ByTime(),
		"odd-point-arpd":      ARPD(point).LogY(true),
		"odd-signs":           Convergence(signs),
		"odd-signs-boxes":     Boxes(signs).LogY(true),
		"odd-infinite":        Convergence(infinite),
		"odd-infinite-arpd":   ARPD(infinite),
		"odd-infinite-boxes":  Boxes(infinite),
		"odd-gaps":            ARPD(gaps),
		"odd-interrupted":     Convergence(fake.Stopped(search.Interrupted, fake.Runs("cut", known, 104))),
		"odd-many":            ARPD(many),
		"odd-many-lines":      Convergence(many[:72]),
		"odd-many-critical":   CriticalDifference(many),
		"odd-long":            ARPD(long),
		"odd-long-critical":   CriticalDifference(long),
		"odd-hostile":         Convergence(hostile).Title(fake.Hostile[1]),
		"odd-hostile-boxes":   Boxes(hostile[:33]).YLabel(fake.Hostile[4]),
		"odd-hostile-items":   Dependencies(named),
		"odd-flat-walk":       RandomWalk(landscape.RandomWalk{Problem: problems.Func("flat", 3, func([]int) float64 { return 1 })}),
		"odd-flat-network":    OptimaNetwork(landscape.OptimaNetwork{Problem: problems.Func("flat", 2, func([]int) float64 { return 1 }), Iterations: 5}),
		"odd-two-items":       Dependencies(solved(sorting(2), gomea.PGOMEA{PopulationSize: 4}, 100)),
		"odd-hostile-targets": ECDF(hostile).Within(10),
	}
})

// each runs a subtest on every figure of the gallery.
func each(t *testing.T, test func(*testing.T, string, Figure)) {
	for _, name := range slices.Sorted(maps.Keys(gallery())) {
		t.Run(name, func(t *testing.T) { test(t, name, gallery()[name]) })
	}
}

// texts parses an SVG image strictly, and returns the strings that it draws.
func texts(t *testing.T, svg string) (all []string) {
	t.Helper()
	for d := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return all
		} else if err != nil {
			t.Fatal(err)
		}
		e, ok := token.(xml.StartElement)
		if ok && !slices.Contains([]string{"svg", "desc", "g", "path", "text", "image"}, e.Name.Local) {
			t.Fatalf("the image has an element %s", e.Name.Local)
		}
		for _, a := range e.Attr {
			if a.Name.Local != "href" && (strings.Contains(a.Value, "NaN") || strings.Contains(a.Value, "Inf")) {
				t.Fatalf("an element has %s=%q", a.Name.Local, a.Value)
			}
		}
		if e.Name.Local == "text" {
			var s string
			if err := d.DecodeElement(&s, &e); err != nil {
				t.Fatal(err)
			}
			all = append(all, s)
		}
	}
}

func TestEveryFigureDisplaysAndIsSmall(t *testing.T) {
	each(t, func(t *testing.T, name string, f Figure) {
		bundle, err := f.Display()
		if err != nil {
			t.Fatal(err)
		}
		svg, picture := bundle["image/svg+xml"].(string), bundle["image/png"].([]byte)
		if len(texts(t, svg)) < 3 || len(bundle["text/plain"].(string)) < 12 {
			t.Error("the figure has no labels")
		}
		img := must(png.Decode(bytes.NewReader(picture)))
		if r, g, b, a := img.At(1, 1).RGBA(); r&g&b&a != 0xffff {
			t.Error("the background is not opaque white, which a dark theme needs")
		}
		// Anything drawn on the outermost pixels would be cut off.
		for size, y := img.Bounds().Size(), 0; y < size.Y; y++ {
			for x := 0; x < size.X; x++ {
				if r, _, _, _ := img.At(x, y).RGBA(); r < 0xe000 {
					t.Fatalf("there is ink on the edge, at (%d, %d)", x, y)
				}
				if x == 0 && y > 0 && y < size.Y-1 {
					x = size.X - 2
				}
			}
		}
		limit := 200_000
		if strings.HasSuffix(name, "-500") {
			limit = 600_000
		}
		if size := len(svg) + 4*len(picture)/3; size > limit {
			t.Errorf("the figure takes %d bytes of a notebook", size)
		}
		if *galleryDir != "" {
			t.Logf("SVG %d kB, PNG %d kB", len(svg)/1000, len(picture)/1000)
			for _, format := range []string{".pdf", ".svg", ".html"} {
				if err := f.Save(filepath.Join(*galleryDir, name+format)); err != nil {
					t.Error(err)
				}
			}
			must(0, os.WriteFile(filepath.Join(*galleryDir, name+".png"), picture, 0o666))
		}
	})
}

func TestEveryFigureFitsAColumn(t *testing.T) {
	each(t, func(t *testing.T, _ string, f Figure) {
		if err := f.Size(85, 0).Save(filepath.Join(t.TempDir(), "f.pdf")); err != nil {
			t.Error(err)
		}
	})
}

// tool returns the path of a program that CI installs.
func tool(t *testing.T, name string) string {
	path, err := exec.LookPath(name)
	if err != nil && os.Getenv("CI") == "true" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
	return path
}
