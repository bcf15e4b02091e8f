package registry

import (
	"github.com/permlab/permlab/gomea"
	"github.com/permlab/permlab/gomea/linkage"
)

func init() {
	add(gomea.Auto{}, "no settings: learns during the run which methods pay off")
	add(gomea.PGOMEA{}, "permutation GOMEA on random keys (Bosman et al. 2016)")
	add(gomea.PGOMEA{Linkage: linkage.RandomTree}, "pGOMEA with a random tree")
	add(gomea.QGOMEA{}, "GOMEA on permutations (Guijt et al. 2022)")
	add(gomea.QGOMEA{Linkage: linkage.RandomTree}, "qGOMEA with a random tree")
	add(gomea.QGOMEA{Repair: gomea.PMX}, "qGOMEA with PMX repair")
	add(gomea.QGOMEA{Linkage: linkage.RandomTree, Repair: gomea.PMX}, "qGOMEA with a random tree and PMX repair")
}
