package oas_test

import (
	"fmt"
	"log"

	"github.com/permlab/permlab/problems/oas"
)

func ExampleNew() {
	p, err := oas.New(oas.Data{
		Release: []float64{0, 0}, Processing: []float64{4, 3},
		Due: []float64{4, 6}, Deadline: []float64{6, 8},
		Revenue: []float64{10, 5}, Weight: []float64{5, 2.5},
		FirstSetup: []float64{1, 1}, Setup: [][]float64{{0, 2}, {2, 0}},
	}, oas.Profit)
	if err != nil {
		log.Fatal(err)
	}
	schedule, err := p.Schedule([]int{0, 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(schedule)
	fmt.Println("profit:", p.Evaluate([]int{0, 1}))
	// Output:
	// job  machine  setup  start  end
	// 0    0        1      1      5
	// rejected: 1
	// profit: 5
}
