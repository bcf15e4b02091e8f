package qap_test

import (
	"fmt"
	"log"
	"os"

	"github.com/permlab/permlab/problems/qap"
)

func ExampleNew() {
	flows := [][]int{{0, 5, 0}, {5, 0, 1}, {0, 1, 0}}
	distances := [][]int{{0, 2, 9}, {2, 0, 4}, {9, 4, 0}}
	p, err := qap.New(flows, distances)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Evaluate([]int{0, 2, 1}))
	if err := p.WriteSolution(os.Stdout, []int{0, 1, 2}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 98
	// 3 28
	// 1 2 3
}
