package tsp

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/permlab/permlab/internal/rng"
	"github.com/permlab/permlab/problems/internal/problemtest"
)

func TestDefinition(t *testing.T) {
	random := rng.Source(1)
	for _, n := range []int{1, 2, 3, 12, 150} {
		for _, largest := range []int64{99, 1 << 40} {
			d := problemtest.Matrix(&random, n, n, -9, largest)
			problemtest.Check(t, problemtest.Must(New(d)), func(order []int) (length float64) {
				for i := 0; i < n && n > 1; i++ {
					length += float64(d[order[i]][order[(i+1)%n]])
				}
				return length
			})
		}
	}
}

func TestLargeInstancesHoldNoMatrix(t *testing.T) {
	p := problemtest.Must(Generate(matrixCities+1, 1))
	if p.narrow != nil || p.wide != nil {
		t.Fatal("the distances were tabulated")
	}
	points := p.Coordinates()
	problemtest.Check(t, p, func(order []int) (length float64) {
		for i, city := range order {
			a, b := points[city], points[order[(i+1)%len(order)]]
			length += math.Round(math.Hypot(a[0]-b[0], a[1]-b[1]))
		}
		return length
	})
}

// The distances from the origin are worked by hand from TSPLIB's definitions.
func TestMetrics(t *testing.T) {
	for _, c := range []struct {
		metric Metric
		to     []float64
		want   float64
	}{
		{"EUC_2D", []float64{1.5, 2}, 3}, {"EUC_2D", []float64{1, 1}, 1}, {"CEIL_2D", []float64{1, 1}, 2}, {"CEIL_2D", []float64{3, 4}, 5},
		{"EUC_3D", []float64{2, 3, 6}, 7}, {"MAN_2D", []float64{1.4, -1.4}, 3}, {"MAN_3D", []float64{1, 2, 3.4}, 6},
		{"MAX_2D", []float64{1, -2.5}, 3}, {"MAX_3D", []float64{1, 2, 3.4}, 3},
		{"ATT", []float64{10, 0}, 4}, {"ATT", []float64{30, 10}, 10},
		{"GEO", []float64{0, -0.59}, 110}, // 59 minutes of the equator are 109.47 km
		{"XRAY1", []float64{359, 0.5, 0}, 100}, {"XRAY2", []float64{1, 3, 1}, 200},
		{Euclidean, []float64{1, 1}, 1.4142135624}, {Euclidean, []float64{0.2, 0.3, 0.6}, 0.7},
		{GreatCircle, []float64{90, 0}, 10007.557},
	} {
		p := problemtest.Must(FromCoordinates([][]float64{make([]float64, len(c.to)), c.to}, c.metric))
		if got := p.Distance(0, 1); got != c.want {
			t.Errorf("%s to %v: got %v, want %v", c.metric, c.to, got, c.want)
		}
	}
}

func explicit(layout, numbers string) string {
	return fmt.Sprintf("TYPE: TSP\nDIMENSION : 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: %s\nEDGE_WEIGHT_SECTION\n%s\nEOF\n", layout, numbers)
}

// The distance between cities i < j is the number written ij.
func TestLayouts(t *testing.T) {
	for layout, numbers := range map[string]string{
		"FULL_MATRIX":    "9999 12 13 14 12 9999 23 24 13 23 9999 34 14 24 34 9999",
		"UPPER_ROW":      "12 13 14\n23 24\n34",
		"LOWER_ROW":      "12\n13 23\n14 24 34",
		"UPPER_COL":      "12 13 23 14 24 34",
		"LOWER_COL":      "12 13 14 23 24 34",
		"UPPER_DIAG_ROW": "0 12 13 14 0 23 24 0 34 0",
		"lower_diag_row": "0 12 0 13 23 0 14 24 34 0",
		"UPPER_DIAG_COL": "0 12 0 13 23 0 14 24 34 0",
		"LOWER_DIAG_COL": "0 12 13 14 0 23 24 0 34 0",
	} {
		p := problemtest.Must(Read(strings.NewReader(explicit(layout, numbers))))
		for i := range 4 {
			for j := range 4 {
				if got := p.Distance(i, j); i != j && got != float64(10*min(i, j)+max(i, j)+11) {
					t.Errorf("%s: from %d to %d is %v", layout, i+1, j+1, got)
				}
			}
		}
	}
}

const square = "NAME: s\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n3 3 4\n2 3 0\n4 0 4\n"

func TestRefusals(t *testing.T) {
	for file, want := range map[string]string{
		explicit("UPPER_DIAG_ROW", "0 12 0 13 23 0 14 24 34 0"):       "line 4: the format is UPPER_DIAG_ROW, but the numbers are laid out as the other triangle",
		explicit("UPPER_ROW", "12\n13 23\n14 24 34"):                  "other triangle",
		explicit("UPPER_ROW", "0 12 13 14 0 23 24 0 34 0"):            "there are 10 numbers, but UPPER_ROW of size 4 must have 6",
		explicit("FULL_MATRIX", "0 1 1 1\n2 0 1 1\n1 1 0 1\n1 1 1 0"): "line 6: from city 1 to 2 is 1, but back is 2",
		explicit("BAND", "1"):                                         `unknown EDGE_WEIGHT_FORMAT "BAND"`,
		strings.Replace(square, "EUC_2D", "SPECIAL", 1):               `line 3: unknown weight type "SPECIAL"; those for coordinates are ATT,`,
		strings.Replace(square, "3 3 4", "2 3 4", 1):                  "line 7: 2 occurs 2 times",
		strings.Replace(square, "3 3 4", "3 3 x", 1):                  `line 6: "x" is not a number`,
		strings.Replace(square, "3 3 4", "3 3 1e18", 1):               "too large",
		strings.Replace(square, ": 4", ": 1000000000000", 1):          "line 2: the number of cities is 1e+12",
		"TYPE: CVRP\n" + square:                                       `the TYPE is "CVRP"`,
		square + "FIXED_EDGES_SECTION\n1 2\n-1\n":                     "constrains the tour",
		"key,a,b\n1,0,0\n2,3,0\n3,3,4\n":                              "line 3: the diagonal is neither 0 nor one filler",
		"lat,lon\n0,0\n120,45\n":                                      "swapped",
	} {
		_, err := Read(strings.NewReader(file))
		problemtest.Fails(t, err, want)
	}
}

func FuzzRead(f *testing.F) {
	problemtest.Fuzz(f, Read, square, "TYPE: TOUR\nDIMENSION: 4\nTOUR_SECTION\n4 3\n2 1 -1\nEOF", explicit("UPPER_ROW", "1 2 3 4 5 6"), "0 1 2 3",
		"city;lat;lon\na;1,5;2\nb;3;4\n", "b;a", ",a,b,c\na,0\nb,1,0\nc,2,3,0\n", "c\nb\na", "1 0 0\n2 3 0\n3 3 4\n4 0 4\n", "")
}

func BenchmarkCursor(b *testing.B) { problemtest.Benchmark(b, problemtest.Must(Generate(442, 1))) }
