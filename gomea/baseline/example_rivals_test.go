package baseline_test

import (
	"context"
	"fmt"
	"log"

	"github.com/permlab/permlab/gomea/baseline"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems/catalog"
)

// Every algorithm runs through the same driver, on the same budget.
func Example() {
	for _, a := range []search.Algorithm{baseline.Random{}, baseline.GA{Crossover: baseline.PMX}, baseline.RKEDA{}, baseline.DEP{}} {
		r, err := search.Solve(context.Background(), catalog.Open("ta001"), a, search.Options{Evaluations: 100_000, Seed: 1})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(r.Algorithm, r.Value)
	}
	// Output:
	// random 15226
	// ga-pmx 14041
	// rkeda 14099
	// dep 14041
}
