package registry

import "github.com/permlab/permlab/gomea/baseline"

func init() {
	add(baseline.Random{}, "uniformly random orders, as a control")
	add(baseline.GA{}, "simple GA with uniform crossover on random keys (Guijt et al. 2022)")
	add(baseline.GA{Crossover: baseline.OX}, "simple GA with order crossover")
	add(baseline.GA{Crossover: baseline.PMX}, "simple GA with partially mapped crossover")
	add(baseline.GA{Crossover: baseline.CX}, "simple GA with cycle crossover")
	add(baseline.GA{Crossover: baseline.ER}, "simple GA with edge recombination")
	add(baseline.RKEDA{}, "Gaussian model of random keys, with cooling (Ayodele et al. 2017)")
}
