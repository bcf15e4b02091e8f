package catalog_test

import (
	"fmt"

	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/catalog"
)

func ExampleOpen() {
	p := catalog.Open("ta001", catalog.Objective("makespan"))
	info := problems.Describe(p)
	fmt.Println(info.Size, info.References[0].Value, p.Evaluate(problems.Identity(p.Len())))
	// Output: 20x5 1278 1448
}

func ExampleSet() {
	fmt.Println(catalog.Set("taillard:50x5"))
	fmt.Println(catalog.Set("qaplib:sko?2"))
	// Output:
	// [ta031 ta032 ta033 ta034 ta035 ta036 ta037 ta038 ta039 ta040]
	// [sko42 sko72]
}
