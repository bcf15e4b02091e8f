package gomea

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/permlab/permlab/gomea/internal/domain"
	"github.com/permlab/permlab/gomea/internal/eval"
	"github.com/permlab/permlab/gomea/internal/mix"
	"github.com/permlab/permlab/gomea/local"
	"github.com/permlab/permlab/problems"
)

// Seeding starts GOMEA from good orders, as in chapter 6 of Aalvanger (2017). The
// zero value is off, and any setting turns it on. Seeds come from a heuristic of
// the problem, which must be a [problems.Seeder], or from Orders.
//
// Making seeds counts against the budget, and is cut off at half of it. A seed is
// evaluated again for each population that it enters.
type Seeding struct {
	// Mode says where seeds go. Zero means Proportionate if Share or Search is
	// set, and EveryPopulation otherwise.
	Mode SeedingMode
	// Heuristic names one of the problem's heuristics, such as the flow shop's
	// "lr". Empty means the problem's choice, or none if there are Orders.
	Heuristic string
	// Count is the most seeds that the heuristic makes. Zero means all that it can,
	// up to one per item, for EveryPopulation, and its usual one otherwise.
	Count int
	// Orders are your own seeds, for a warm start on any problem.
	Orders [][]int
	// Share is the part of each population that Proportionate seeding improves,
	// from 0 to 1. The number of members is rounded to the nearest.
	Share float64
	// Search is the local search of Proportionate seeding.
	Search local.Search
}

// A SeedingMode says where seeds go.
type SeedingMode int

// The modes.
const (
	// Elitist makes the best seed the first elitist, which only forced improvement draws on.
	Elitist SeedingMode = iota + 1
	// SingleSolution puts the best seed into each population.
	SingleSolution
	// EveryPopulation puts all the seeds into each population, or a random choice
	// of them into one that is too small.
	EveryPopulation
	// Proportionate improves a share of each random population by local search.
	Proportionate
)

func (m SeedingMode) String() string {
	return enumName("SeedingMode", int(m), "default", "elitist", "single-solution", "every-population", "proportionate")
}

func (c Seeding) hasSource() bool { return c.Heuristic != "" || c.Count != 0 || c.Orders != nil }

func (c Seeding) hasSearch() bool { return c.Share != 0 || c.Search != local.Search{} }

// mode returns the mode in force, or zero if seeding is off.
func (c Seeding) mode() SeedingMode {
	switch {
	case c.Mode == 0 && c.hasSearch():
		return Proportionate
	case c.Mode == 0 && c.hasSource():
		return EveryPopulation
	}
	return c.Mode
}

func (c Seeding) check(n int) error {
	switch mode := c.mode(); {
	case mode < 0 || mode > Proportionate:
		return fmt.Errorf("the setting Seeding.Mode is %d; use Elitist, SingleSolution, EveryPopulation or Proportionate", mode)
	case c.Count < 0:
		return fmt.Errorf("the setting Seeding.Count is %d; it cannot be negative", c.Count)
	case c.Orders != nil && len(c.Orders) == 0:
		return errors.New("the setting Seeding.Orders has no order")
	case c.Orders != nil && c.Count > 0 && c.Heuristic == "":
		return errors.New("the setting Seeding.Count is for a heuristic; name one to use beside Orders")
	case mode == Proportionate && c.hasSource():
		return errors.New("proportionate seeding improves random orders, so it takes no Heuristic, Count or Orders")
	case mode == Proportionate && !(c.Share > 0 && c.Share <= 1):
		return fmt.Errorf("the setting Seeding.Share is %v; proportionate seeding needs one above 0 and at most 1", c.Share)
	case mode != Proportionate && c.hasSearch():
		return fmt.Errorf("the settings Seeding.Share and Search need the mode Proportionate, not %v", mode)
	}
	for i, order := range c.Orders {
		if err := problems.CheckOrder(order, n); err != nil {
			return fmt.Errorf("the setting Seeding.Orders[%d]: %w", i, err)
		}
	}
	return nil
}

// makeSeeds fills k.seeds, or sets the elitist.
func (k *knowledge) makeSeeds() (err error) {
	c, s, mode := k.seeding, k.s, k.seeding.mode()
	if mode == 0 || mode == Proportionate {
		return nil
	}
	var found []problems.Solution
	for _, order := range c.Orders {
		found = append(found, problems.Solution{Order: order, Value: eval.Sign(s) * s.Cost(order)})
	}
	if c.Orders == nil || c.Heuristic != "" {
		if mode == EveryPopulation {
			c.Count = cmp.Or(c.Count, s.Len())
		}
		made, err := k.construct(c.Heuristic, c.Count)
		if err != nil {
			return fmt.Errorf("the setting Seeding: %w", err)
		}
		found = append(found, made...)
	}
	domain.Sort(s, found)
	for _, seed := range found {
		k.seeds = append(k.seeds, seed.Order)
	}
	if mode != EveryPopulation {
		k.seeds = k.seeds[:min(1, len(k.seeds))]
	}
	if mode == Elitist && len(k.seeds) > 0 {
		k.engine.NewPopulation(1, k.seeds...) // which offers its member as the elitist
		k.seeds = nil
	}
	return nil
}

// newPopulation returns a population with its seeds.
func (k *knowledge) newPopulation(size int) *mix.Population {
	if seeds := k.seeds; len(seeds) > size {
		k.s.Rand().Shuffle(len(seeds), func(i, j int) { seeds[i], seeds[j] = seeds[j], seeds[i] })
	}
	p := k.engine.NewPopulation(size, k.seeds...)
	for i := range int(math.Round(k.seeding.Share * float64(len(p.Members)))) {
		k.improve(&p.Members[i], k.seedSearch)
	}
	return p
}
