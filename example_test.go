package permlab_test

import (
	"fmt"
	"io/fs"
	"log"
	"strings"

	"github.com/permlab/permlab"
)

func ExampleSource() {
	text, err := fs.ReadFile(permlab.Source(), "go.mod")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Fields(string(text))[1])
	// Output: github.com/permlab/permlab
}
