// Asmgen writes permlab's assembly with avo. It is a module of its own, so that
// users do not inherit avo. Run "go generate" in this folder.
package main

//go:generate go run . -target lanes -out ../lanes/lanes_amd64.s -pkg lanes
//go:generate go run . -target single -out ../lanes/single_amd64.s -pkg lanes
//go:generate go run . -target linkage -out ../../gomea/internal/learn/rows_amd64.s -pkg learn
//go:generate go run . -target splice -out ../../gomea/internal/mix/splice_amd64.s -pkg mix
//go:generate go run . -target flowshop -out ../../problems/flowshop/batch_amd64.s -pkg flowshop
//go:generate go run . -target flowshop-search -out ../../problems/flowshop/search_amd64.s -pkg flowshop
//go:generate go run . -target oas -out ../../problems/oas/batch_amd64.s -pkg oas
//go:generate go run . -target qap-search -out ../../problems/qap/swaps_amd64.s -pkg qap

import (
	"flag"
	"log"

	"github.com/mmcloughlin/avo/build"
)

func main() {
	target := flag.String("target", "", "the package to write kernels for")
	flag.Parse()
	build.ConstraintExpr("!noasm")
	switch *target {
	case "lanes":
		for _, v := range []isa{avx2, avx512} {
			blend(v)
			sortGroup(v)
		}
		transposeOrders()
	case "single":
		for _, size := range []int{64, 128, 256} {
			sortSingle(size)
		}
	case "linkage":
		keyRow()
		distanceRow()
		argmax()
	case "splice":
		splice()
		moveOne()
		widenItems()
	case "flowshop":
		for _, e := range []element{packedBytes, words, doublewords} {
			shopRows(e)
		}
		for _, jobs := range []int{64, 128, 256, 512} {
			shopTables(jobs)
		}
	case "flowshop-search":
		beamKernels()
		insertionKernels()
	case "oas":
		offerJobs()
	case "qap-search":
		addProduct()
		updateDeltas()
	default:
		log.Fatalf("unknown target %q", *target)
	}
	build.Generate()
}
