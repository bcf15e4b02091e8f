package gomea_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/permlab/permlab/gomea"
	"github.com/permlab/permlab/gomea/internal/conform"
	"github.com/permlab/permlab/gomea/linkage"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/flowshop"
)

func TestConformance(t *testing.T) {
	for i, a := range []search.Algorithm{
		gomea.PGOMEA{},
		gomea.PGOMEA{Configuration: 1, Variant: gomea.OO},
		gomea.PGOMEA{Configuration: 2, Variant: gomea.XO, Linkage: linkage.RandomTree},
		gomea.PGOMEA{Variant: gomea.OR, Linkage: linkage.Univariate, PopulationSize: 70},
		gomea.QGOMEA{},
		gomea.QGOMEA{Repair: gomea.PMX, Linkage: linkage.RandomTree, ForcedImprovement: true},
		gomea.QGOMEA{Inverse: true, PopulationSize: 70},
	} {
		t.Run(fmt.Sprint(i, search.Name(a)), func(t *testing.T) { conform.Run(t, a, conform.Config{}) })
	}
}

func TestConformanceWithOwnSubsets(t *testing.T) {
	subsets := [][]int{{0}, {19, 3}, {3, 4, 5}, {7, 1, 12, 2, 9, 18, 0, 15, 11, 6}, problems.Identity(20), {8, 10, 13, 14, 16, 17}}
	only := []problems.Problem{conform.Taillard(t, 1, flowshop.FlowTime)}
	conform.Run(t, gomea.PGOMEA{Subsets: subsets}, conform.Config{Only: only})
	conform.Run(t, gomea.QGOMEA{Subsets: subsets}, conform.Config{Only: only})
}

func TestLargeProblemsRepeat(t *testing.T) {
	only := []problems.Problem{conform.Taillard(t, 111, flowshop.FlowTime), wideShop(t, 1100, 3)}
	conform.Run(t, gomea.PGOMEA{}, conform.Config{Only: only, Evaluations: 9000})
	conform.Run(t, gomea.QGOMEA{}, conform.Config{Only: only, Evaluations: 9000})
}

func wideShop(t testing.TB, n, m int) problems.Problem {
	p, err := flowshop.Generate(n, m, 1, flowshop.FlowTime)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestBadSettingsAreNamed(t *testing.T) {
	for want, a := range map[string]search.Algorithm{
		"Configuration is 4":        gomea.PGOMEA{Configuration: 4},
		"Variant is 9":              gomea.PGOMEA{Variant: 9},
		"PopulationSize is -1":      gomea.PGOMEA{PopulationSize: -1},
		"PopulationSize is 9999999": gomea.QGOMEA{PopulationSize: 9999999},
		"Linkage is 7":              gomea.QGOMEA{Linkage: 7},
		"Repair is 2":               gomea.QGOMEA{Repair: 2},
		"not both":                  gomea.PGOMEA{Linkage: linkage.RandomTree, Subsets: [][]int{{0}}},
		"Subsets[1] has item 20":    gomea.PGOMEA{Subsets: [][]int{{0}, {20}}},
		"has item 3 twice":          gomea.QGOMEA{Subsets: [][]int{{3, 3}}},
		"Subsets[0] is empty":       gomea.QGOMEA{Subsets: [][]int{{}}},
		"nothing to mix":            gomea.PGOMEA{Subsets: [][]int{}},
	} {
		_, err := search.Solve(t.Context(), conform.Taillard(t, 1, flowshop.FlowTime), a, search.Options{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want an error with %q", a, err, want)
		}
	}
}
