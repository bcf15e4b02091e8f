package tables

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/permlab/permlab/kernel/internal/compare"
	"github.com/permlab/permlab/kernel/internal/compare/fake"
)

// showsDifference reports whether a table of a grid marks anything as significant.
func showsDifference(table Table, g *compare.Grid) bool {
	sh := must(table.build(g, table.settings))
	verdict := slices.IndexFunc(sh.records[0], func(name any) bool { return name == "worse" || name == "better" })
	return slices.ContainsFunc(sh.records[1:], func(record []any) bool { return record[verdict] != false && record[verdict] != "" })
}

// simulate counts, for each table, the draws of an experiment in which it shows a difference.
func simulate(e fake.Identical, algorithms, trials int, tables map[string]Table) map[string]int {
	random, findings := rand.New(rand.NewPCG(2016, uint64(algorithms))), map[string]int{}
	for range trials {
		g := must(compare.New(e.Draw(algorithms, random), "", false))
		for name, table := range tables {
			if showsDifference(table, g) {
				findings[name]++
			}
		}
	}
	return findings
}

// holdLevel checks the tables on experiments that each make one row.
func holdLevel(t *testing.T, experiments []fake.Identical, tables map[string]Table) {
	for _, e := range experiments {
		for _, algorithms := range []int{2, 4, 8} {
			trials := *fake.Trials * 2 / algorithms // more algorithms cost more
			findings := simulate(e, algorithms, trials, tables)
			for _, name := range slices.Sorted(maps.Keys(tables)) {
				fake.HoldsLevel(t, fmt.Sprintf("%s; %s; %d algorithms", name, e.Name, algorithms), findings[name], trials)
			}
		}
	}
}

// modes returns two tables with each choice of test and correction.
func modes(comparison, pairwise Table) map[string]Table {
	all := map[string]Table{}
	for name, table := range map[string]Table{"Comparison": comparison, "Pairwise": pairwise} {
		all[name], all[name+".Holm"] = table, table.Holm()
		all[name+".Welch"], all[name+".Welch.Holm"] = table.Welch(), table.Welch().Holm()
	}
	return all
}

func TestLevelOnOneInstance(t *testing.T) {
	holdLevel(t, []fake.Identical{
		{Name: "normal, 7 runs", Law: fake.Normal, Instances: 1, Runs: []int{7}},
		{Name: "two optima, 3 runs", Law: fake.TwoOptima, Instances: 1, Runs: []int{3}},
		{Name: "skewed, 3 or 7 runs", Law: fake.Skewed, Instances: 1, Runs: []int{3, 7}},
	}, modes(Comparison(), Pairwise()))
}

// These samples are too large for the tests to count every case.
func TestLevelOfApproximations(t *testing.T) {
	e := fake.Identical{Law: fake.MostlySolved, Instances: 1, Runs: []int{5, 50}}
	tables := map[string]Table{"Pairwise": Pairwise(), "Pairwise.Welch": Pairwise().Welch()}
	findings := simulate(e, 2, *fake.Trials, tables)
	for name := range tables {
		fake.HoldsLevel(t, name+"; mostly solved, 5 or 50 runs; 2 algorithms", findings[name], *fake.Trials)
	}
}

func TestLevelBySize(t *testing.T) {
	holdLevel(t, fake.OverInstances, modes(Comparison().BySize(), Pairwise().BySize()))
}

func TestLevelOfRanks(t *testing.T) {
	holdLevel(t, fake.OverInstances, map[string]Table{"Ranks": Ranks()})
}

// Each case shows one way in which the papers' procedure finds too many
// differences, and so also that the simulation can see an excess.
func TestOnlyThePapersProcedureExceedsItsLevel(t *testing.T) {
	const trials = 1500
	for _, c := range []struct {
		fault      string
		table      Table
		algorithms int
		experiment fake.Identical
	}{
		{"the data pick the best", Comparison(), 8, fake.Identical{Law: fake.Normal, Instances: 1, Runs: []int{10}}},
		{"results are not normal", Comparison().Welch(), 8, fake.Identical{Law: fake.TwoOptima, Instances: 1, Runs: []int{3}}},
		{"runs differ in number", Comparison().BySize(), 2, fake.Identical{Law: fake.MostlySolved, Instances: 30, Runs: []int{3, 9}}},
	} {
		findings := simulate(c.experiment, c.algorithms, trials, map[string]Table{"default": c.table, "papers": c.table.AsInPapers()})
		fake.HoldsLevel(t, c.fault+", by default", findings["default"], trials)
		t.Logf("%s, as in the papers: %.1f%%", c.fault, 100*float64(findings["papers"])/trials)
		if !fake.Exceeds(findings["papers"], trials) {
			t.Errorf("%s: the papers' procedure stays within its level", c.fault)
		}
	}
}
