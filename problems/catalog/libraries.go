package catalog

import (
	"strings"

	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/flowshop"
	"github.com/permlab/permlab/problems/jobshop"
)

// A set is a published library. Its instances are in tables/NAME.csv.
type set struct {
	name, kind, citation string

	// generate makes the k-th instance, from 1. It is nil for a set of files.
	generate func(k, objective int) (problems.Problem, error)

	// copy is the pinned copy's "owner/repository/commit", and remote is an
	// instance's path in it.
	copy   string
	remote func(name string) string
	// local is the path under PERMLAB_DATA and in the cache; "*" stands for the name.
	local string
}

func pattern(path string) func(string) string {
	return func(name string) string { return strings.ReplaceAll(path, "*", name) }
}

const tsplibCopy = "rhgrant10/tsplib95/57e73472ac2bdf64562b0c1cafa058395591da0a"

var sets = []*set{
	{
		name: "taillard", kind: "flowshop", citation: "Taillard (1993)",
		generate: func(k, o int) (problems.Problem, error) { return flowshop.Taillard(k, flowshop.Objective(o)) },
	},
	{
		name: "vrf", kind: "flowshop", citation: "Vallada, Ruiz and Framinan (2015)",
		copy:   "jangmys/pbb/bb1b8b9895da72e4cdfe8de7162a443d23e023b9",
		remote: pattern("evaluation/flowshop/data/vrf_parameters/*_Gap.txt"), local: "flowshop/vrf/*_Gap.txt",
	},
	{
		name: "orlib-flowshop", kind: "flowshop", citation: "Carlier (1978), Heller (1960), Reeves (1995)",
		copy:   "dwave-examples/flow-shop-scheduling/03f31358034e545dde1b41b29f787da83fdc4947",
		remote: pattern("input/flowshop1.txt"), local: "flowshop/orlib/flowshop1.txt",
	},
	{
		name: "qaplib", kind: "qap", citation: "Burkard, Karisch and Rendl (1997)",
		copy:   "didoudiaz/QAP-instances/3cfd4f2bf82782e6c02fe4a79397e02f8ef54b14",
		remote: pattern("QAPLIB/*.dat"), local: "qap/*.dat",
	},
	{
		name: "oas", kind: "oas", citation: "Cesaret, Oğuz and Salman (2012)",
		copy: "Sasanm88/OAS/795533c9d24e5bafe25cba5f8fb35c74778b45c3",
		remote: func(name string) string {
			parts := strings.Split(name, "_") // Dataslack_100orders_Tao3R7_1
			return "Dataset_OAS/" + parts[1] + "/" + strings.Replace(parts[2], "R", "/R", 1) + "/" + name + ".txt"
		},
		local: "oas/*.txt",
	},
	{
		name: "taillard-jobshop", kind: "jobshop", citation: "Taillard (1993)",
		generate: func(k, _ int) (problems.Problem, error) { return jobshop.Taillard(k) },
	},
	{
		name: "orlib-jobshop", kind: "jobshop", citation: "OR-Library: abz, ft, la, orb, swv, yn",
		copy:   "thomasWeise/jsspInstancesAndResults/29a50db4b0e9b83469f1d262fe6a1d27f2991135",
		remote: pattern("data-raw/instance-data/instance_data_orlib.txt"), local: "jobshop/jobshop1.txt",
	},
	{
		name: "tsplib", kind: "tsp", citation: "Reinelt (1991)",
		copy: tsplibCopy, remote: pattern("archives/problems/tsp/*.tsp"), local: "tsp/*.tsp",
	},
	{
		name: "tsplib-atsp", kind: "tsp", citation: "Reinelt (1991), asymmetric",
		copy: tsplibCopy, remote: pattern("archives/problems/atsp/*.atsp"), local: "tsp/*.atsp",
	},
	{
		name: "lolib", kind: "lop", citation: "LOLIB's input-output tables, in normal form",
		copy:   "mayoayodele/RKEDA/4462d5f074d8c119fe9a32bb9c2abc26b9b7773a",
		remote: pattern("Instances/LOP/*.lop"), local: "lop/*",
	},
	{
		name: "xlolib", kind: "lop", citation: "xLOLIB, in normal form",
		copy:   "ElMamouneBenmassaoud/LOP_heuristic/cfac0dc0deb4fe0431f7ccb7f7a9663f8205db29",
		remote: pattern("instances/*"), local: "lop/*",
	},
}

// sources says where the tables' values were published.
var sources = map[string]string{
	"p3d":      "upper bounds listed in github.com/Guillaume-Helbecque/P3D-DFS",
	"ibs":      "iterative beam search of Libralesso et al., github.com/librallu/dogs-pfsp",
	"dogs":     "table of the literature in github.com/librallu/dogs-pfsp",
	"fontan":   "table in github.com/fontanf/shopschedulingsolver",
	"vrf":      "Vallada, Ruiz and Framinan (2015), as listed in github.com/jangmys/pbb",
	"qaplib":   "QAPLIB, as listed in github.com/didoudiaz/QAP-instances",
	"oas":      "table in github.com/fontanf/treesearchsolver; many of its values can be beaten",
	"computed": "computed for permlab by exact dynamic programming",
	"weise":    "bounds as of 2020 in github.com/thomasWeise/jsspInstancesAndResults",
	"tsplib":   "TSPLIB, as listed in github.com/mastqe/tsplib",
	"atsp":     "TSPLIB, as listed in github.com/pdrozdowski/TSPLib.Net",
	"lolib":    "LOLIB's tables of bounds, as kept in github.com/pmtarantino/lolib",
}

const source2014 = "Ceberio, Irurozki, Mendiburu and Lozano (2014), Table I"
