package registry

import "github.com/permlab/permlab/gomea/baseline"

func init() {
	add(baseline.Beam{}, "flow shop: iterative beam search (Libralesso et al. 2022)")
	add(baseline.IGA{}, "flow shop: iterated greedy for flow time (Pan and Ruiz 2012)")
	add(baseline.ILS{}, "flow shop: iterated local search for flow time (Pan and Ruiz 2012)")
	add(baseline.AGALike{}, "flow shop: genetic local search after AGA (Xu et al. 2011), with settings of our own")
	add(baseline.Tabu{}, "QAP: robust tabu search (Taillard 1991)")
}
