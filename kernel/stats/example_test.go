package stats_test

import (
	"fmt"

	"github.com/permlab/permlab/kernel/stats"
)

func Example() {
	ours := []float64{1278, 1278, 1283, 1279, 1278}
	theirs := []float64{1297, 1283, 1297, 1290, 1286}
	test, err := stats.MannWhitney(ours, theirs)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("ARPD %.2f against %.2f\n", stats.ARPD(ours, 1278, false), stats.ARPD(theirs, 1278, false))
	fmt.Printf("p = %.4f, A = %.2f\n", test.P, stats.VarghaDelaney(theirs, ours))
	// Output:
	// ARPD 0.09 against 0.99
	// p = 0.0159, A = 0.98
}
