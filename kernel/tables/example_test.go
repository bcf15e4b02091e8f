package tables_test

import (
	"fmt"

	"github.com/permlab/permlab/gomea/baseline"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/lab"
	"github.com/permlab/permlab/kernel/tables"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/catalog"
)

func Example() {
	experiment := lab.Experiment{
		Problems:   []problems.Problem{catalog.Open("ta001", catalog.Objective("makespan"))},
		Algorithms: []search.Algorithm{baseline.Heuristic{Method: "neh"}, baseline.Heuristic{Method: "palmer"}},
	}

	// In a notebook this would be lab.Show(table), and for a paper table.Save("results.tex").
	table := tables.Comparison(experiment).Values().Digits(0)
	markdown, err := table.Markdown()
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Print(markdown)
	// Output:
	// Value found, beside the best known value of makespan, with one run each. The best median is in bold.
	//
	// | Instance | Reference |      neh | palmer |
	// | :-- | --: | --: | --: |
	// | ta001    |      1278 | **1286** |   1384 |
}
