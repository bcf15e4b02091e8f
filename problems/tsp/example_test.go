package tsp_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/permlab/permlab/problems/tsp"
)

func ExampleRead() {
	p, err := tsp.Read(strings.NewReader("city;x;y\nAsh;0;0\nBirch;1,5;0\nCedar;1,5;2\n"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Describe().Labels, p.Evaluate([]int{0, 1, 2}))
	// Output: [Ash Birch Cedar] 6
}
