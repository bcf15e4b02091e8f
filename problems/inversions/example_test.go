package inversions_test

import (
	"fmt"
	"log"

	"github.com/permlab/permlab/problems/inversions"
)

func ExampleNew() {
	p, err := inversions.New(inversions.SequentialInversions, 4)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Evaluate([]int{2, 3, 0, 1}), p.Evaluate(p.Optimum()))
	// Output: 2 3
}
