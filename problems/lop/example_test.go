package lop_test

import (
	"fmt"
	"log"

	"github.com/permlab/permlab/problems/lop"
)

func ExampleNew() {
	wins := [][]int{{0, 1, 2}, {4, 0, 5}, {3, 0, 0}}
	p, err := lop.New(wins)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Evaluate([]int{1, 2, 0}))
	// Output: 12
}
