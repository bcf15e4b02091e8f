package plots_test

import (
	"fmt"

	"github.com/permlab/permlab/gomea"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/lab"
	"github.com/permlab/permlab/kernel/plots"
	"github.com/permlab/permlab/problems/catalog"
)

func Example() {
	run := lab.Run{Problem: catalog.Open("ta031"), Algorithm: gomea.PGOMEA{}, Options: search.Options{Evaluations: 100_000, Seed: 1}}

	// In a notebook this would be lab.Show(figure), and for a paper figure.Save("convergence.pdf").
	figure := plots.Convergence(run).Against("2014")
	bundle, err := figure.Display()
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(bundle["text/plain"])
	// Output: Figure. ta031, total flow time: Deviation from 2014 best (%) against Evaluations
}
