package baseline

import (
	"fmt"
	"strings"

	"github.com/permlab/permlab/gomea/baseline/internal/ga"
	"github.com/permlab/permlab/gomea/baseline/internal/setting"
	"github.com/permlab/permlab/gomea/internal/ims"
	"github.com/permlab/permlab/gomea/search"
)

// GA is the simple genetic algorithm of Guijt, Luong, Bosman and de Weerdt, "On
// the impact of linkage learning, gene-pool optimal mixing, and non-redundant
// encoding on permutation optimization", Swarm and Evolutionary Computation 2022.
// Each generation pairs the members at random. A pair has two children, without
// mutation, and the best two of the four stay.
//
// Where the paper is silent, we follow the authors' program. Every child is
// evaluated, and must be strictly better to displace a parent. A population of P
// stops after more than 10 + floor(20·log10 P) generations without a replacement.
// Our choice: keys are integers, of at least 22 bits up to 1,024 items and 17
// beyond, and equal keys go by item.
type GA struct {
	// Crossover is the operator, and with it the encoding.
	Crossover Crossover
	// PopulationSize, if not zero, replaces the interleaved populations of 16, 32,
	// 64, ... members, each running 8 generations for one of the next, by one of
	// this size, which restarts when it stops. It is at least 2.
	PopulationSize int
}

// A Crossover is an operator of the [GA].
type Crossover int

// The paper's crossovers. The segment of OX and PMX has two independent ends, and
// may wrap round the end of the order.
const (
	UniformKeys Crossover = iota // swaps each random key with probability 1/2
	OX                           // order crossover, which fills the free places from the left
	PMX                          // partially mapped crossover
	CX                           // cycle crossover, of one random cycle
	ER                           // edge recombination, on the undirected edges of a ring
)

func (c Crossover) String() string {
	if c < UniformKeys || c > ER {
		return fmt.Sprintf("Crossover(%d)", int(c))
	}
	return [...]string{"keys", "OX", "PMX", "CX", "ER"}[c]
}

// Name returns "ga-keys", "ga-ox", "ga-pmx", "ga-cx" or "ga-er".
func (a GA) Name() string { return "ga-" + strings.ToLower(a.Crossover.String()) }

// Revision is raised whenever the result of a seed changes.
func (GA) Revision() int { return 1 }

// Search runs the algorithm; call it through [search.Solve].
func (a GA) Search(s *search.Session) error {
	c := &setting.Checker{Algorithm: "GA"}
	scheme := ims.Scheme{
		Base: setting.Or(c, "PopulationSize", a.PopulationSize, 16, 2, ims.MaxSize(s.Len())), Ratio: 8, Fixed: a.PopulationSize != 0,
	}
	if c.Err != nil {
		return c.Err
	}
	switch a.Crossover {
	case UniformKeys:
		ga.OnKeys(s, scheme)
	case OX:
		ga.OnOrders(s, scheme, ga.OX())
	case PMX:
		ga.OnOrders(s, scheme, ga.PMX())
	case CX:
		ga.OnOrders(s, scheme, ga.CX())
	case ER:
		ga.OnOrders(s, scheme, ga.ER())
	default:
		c.Fail("the setting Crossover is %d; use UniformKeys, OX, PMX, CX or ER", a.Crossover)
	}
	return c.Err
}
