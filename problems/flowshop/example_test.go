package flowshop_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/permlab/permlab/problems/flowshop"
)

func ExampleRead() {
	sheet := "job,cut,weld\ndoor,2.5,4\nroof,1,3\n"
	all, err := flowshop.Read(strings.NewReader(sheet), flowshop.Makespan)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(all[0].Describe().Labels, all[0].Evaluate([]int{1, 0}))
	// Output: [door roof] 8
}
