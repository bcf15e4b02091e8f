package local_test

import (
	"context"
	"fmt"

	"github.com/permlab/permlab/gomea/local"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
)

func Example() {
	misplaced := problems.Func("misplaced", 6, func(order []int) (count float64) {
		for position, item := range order {
			if item != position {
				count++
			}
		}
		return count
	})
	descent := local.Descent{With: local.Search{Method: local.Swap}, Start: []int{3, 5, 0, 4, 2, 1}}
	result, err := search.Solve(context.Background(), misplaced, descent, search.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(result.Best, result.Value)
	// Output: [0 1 2 3 4 5] 0
}
