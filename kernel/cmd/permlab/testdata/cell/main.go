// Cell opens an instance as a notebook's cell does, when built with the tag permlab_cell.
package main

import (
	"fmt"
	"os"

	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/catalog"
)

func main() {
	for _, name := range os.Args[1:] {
		p := catalog.Open(name)
		_, err := problems.Resolve(p)
		fmt.Println(p.Len(), err)
	}
}
