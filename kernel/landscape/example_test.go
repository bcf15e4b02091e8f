package landscape_test

import (
	"fmt"

	"github.com/permlab/permlab/kernel/landscape"
	"github.com/permlab/permlab/problems"
)

func Example() {
	// The value is the distance to the sorted order, so nothing could be easier.
	sorted := problems.Identity(20)
	p := problems.Func("sorting", 20, func(order []int) float64 { return problems.KendallTau(order, sorted) })
	result, err := landscape.FitnessDistance{Problem: p, Optimum: sorted}.Result()
	fmt.Println(result, err)
	// Output: sorting: fitness-distance correlation 1, over 1000 orders <nil>
}
