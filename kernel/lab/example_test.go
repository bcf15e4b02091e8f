package lab_test

import (
	"fmt"
	"os"

	"github.com/permlab/permlab/gomea"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/lab"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/catalog"
)

func ExampleRun() {
	dir, _ := os.MkdirTemp("", "store")
	defer os.RemoveAll(dir)

	run := lab.Run{
		Problem:   catalog.Open("ta001"),
		Algorithm: gomea.PGOMEA{},
		Options:   search.Options{Evaluations: 20e6, Target: new(14033.0), Seed: 1},
		Store:     lab.Store(dir),
	}
	for range 2 {
		result, err := run.Result()
		fmt.Println(result.Value, result.Loaded, err)
	}
	// Output:
	// 14033 false <nil>
	// 14033 true <nil>
}

func ExampleExperiment() {
	dir, _ := os.MkdirTemp("", "store")
	defer os.RemoveAll(dir)

	experiment := lab.Experiment{
		Problems:   []problems.Problem{catalog.Open("ta001"), catalog.Open("ta002")},
		Algorithms: []search.Algorithm{gomea.PGOMEA{}, gomea.PGOMEA{PopulationSize: 32}},
		Seeds:      lab.Seeds(1, 3),
		Options:    search.Options{Evaluations: 5000},
		Store:      lab.Store(dir),
	}
	lab.Show(experiment)
	experiment.Seeds = lab.Seeds(1, 4)
	lab.Show(experiment)
	// Output:
	// 12 runs of 2 algorithms on 2 instances
	//   pgomea                      6 computed
	//   pgomea (PopulationSize=32)  6 computed
	// 16 runs of 2 algorithms on 2 instances
	//   pgomea                      6 loaded, 2 computed
	//   pgomea (PopulationSize=32)  6 loaded, 2 computed
}
