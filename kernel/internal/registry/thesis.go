package registry

import (
	"github.com/permlab/permlab/gomea"
	"github.com/permlab/permlab/gomea/baseline"
	"github.com/permlab/permlab/gomea/local"
)

func init() {
	add(gomea.Informed{}, "pGOMEA with the problem's seeds and local search (Aalvanger 2017)")
	add(gomea.Substructural{}, "moves the subsets of one learned tree (Aalvanger 2017)")
	add(local.Descent{}, "a local search, from random orders or a given one")
	add(baseline.VNS4{}, "variable neighbourhood search (Costa et al. 2012)")
	add(baseline.IG{}, "flow shop: iterated greedy (Ruiz and Stützle 2007)")
	add(baseline.IG{Thesis: true}, "flow shop: iterated greedy as in Aalvanger (2017)")
	add(baseline.Heuristic{Method: "johnson"}, "flow shop: Johnson's rule for two machines")
	add(baseline.Heuristic{Method: "cds"}, "flow shop: the heuristic of Campbell, Dudek and Smith")
	add(baseline.Heuristic{Method: "palmer"}, "flow shop: Palmer's slope index")
	add(baseline.Heuristic{Method: "ra"}, "flow shop: Dannenbring's Rapid Access")
	add(baseline.Heuristic{Method: "racs"}, "flow shop: Rapid Access and the best exchange of neighbours")
	add(baseline.Heuristic{Method: "raes"}, "flow shop: Rapid Access and exchanges of neighbours to a local optimum")
	add(baseline.Heuristic{Method: "neh"}, "flow shop: the heuristic of Nawaz, Enscore and Ham")
	add(baseline.Heuristic{Method: "lr"}, "flow shop: LR(x) of Liu and Reeves, with x as count")
	add(baseline.Heuristic{Method: "rz"}, "flow shop: the heuristic of Rajendran and Ziegler")
}
