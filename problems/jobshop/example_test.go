package jobshop_test

import (
	"fmt"
	"log"

	"github.com/permlab/permlab/problems/jobshop"
)

func ExampleProblem_Schedule() {
	p, err := jobshop.New([][]int{{0, 1}, {1, 0}}, [][]int{{3, 2}, {4, 1}})
	if err != nil {
		log.Fatal(err)
	}
	// Items 0 and 1 stand for job 0, and items 2 and 3 for job 1.
	schedule, err := p.Schedule([]int{0, 2, 1, 3})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(schedule)
	// Output:
	// job  machine  start  end
	// 0    0        0      3
	// 1    1        0      4
	// 0    1        4      6
	// 1    0        4      5
}
