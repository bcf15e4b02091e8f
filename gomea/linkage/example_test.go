package linkage_test

import (
	"fmt"

	"github.com/permlab/permlab/gomea/linkage"
)

func ExampleTree_Leaves() {
	// Items 0 and 2 join first, to make node 3.
	tree := linkage.Tree{Merges: []linkage.Merge{{Left: 0, Right: 2, Dependency: 0.9}, {Left: 1, Right: 3, Dependency: 0.2}}}
	fmt.Println(tree.Leaves())
	// Output: [1 0 2]
}

func ExampleNewMatrix() {
	m := linkage.NewMatrix(3, func(i, j int) float64 { return 1 / float64(2*(i-j)) })
	fmt.Println(m.At(0, 1), m.At(2, 0), m.At(1, 1))
	// Output: 0.5 0.25 1
}
