package eval_test

import (
	"cmp"
	"slices"
	"testing"

	"github.com/permlab/permlab/gomea/internal/compact"
	"github.com/permlab/permlab/gomea/internal/conform"
	"github.com/permlab/permlab/gomea/internal/eval"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/cpu"
	"github.com/permlab/permlab/internal/lanes"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/flowshop"
)

// A keySampler draws random keys, evaluates their orders in the way named, and logs the costs.
type keySampler struct {
	way   string
	costs *[]float64
}

func (k keySampler) Search(s *search.Session) error {
	rows, keys, n := eval.NewRows(s), eval.NewKeys(s), s.Len()
	for !s.Done() {
		count := 1 + s.Rand().IntN(lanes.Width)
		for lane := range count {
			row, order, crowding := keys.Row(lane), problems.Identity(n), s.Rand().IntN(32)
			for item := range n {
				row[item] = s.Rand().Uint32()>>crowding<<lanes.ItemBits(n) | uint32(item)
			}
			slices.SortFunc(order, func(a, b int) int { return cmp.Compare(row[a], row[b]) })
			if compact.Narrow(rows.Order(lane), order); k.way == "Cost" {
				*k.costs = append(*k.costs, s.Cost(order))
			}
		}
		switch k.way {
		case "Rows":
			*k.costs = append(*k.costs, rows.Costs(count)...)
		case "Keys":
			*k.costs = append(*k.costs, keys.Costs(count)...)
		}
	}
	return nil
}

func TestRowsAndKeysAgreeWithCost(t *testing.T) {
	shop := conform.Taillard(t, 31, flowshop.FlowTime)
	for _, p := range []problems.Problem{shop, problems.Maximize(shop)} {
		for _, o := range []search.Options{{Evaluations: 1}, {Evaluations: 33}, {Evaluations: 700}, {Evaluations: 5000, Target: new(80000.0)}} {
			var want []float64
			result := conform.Solve(t, p, keySampler{"Cost", &want}, o)
			for _, path := range cpu.Paths() {
				for _, way := range []string{"Rows", "Keys"} {
					var got []float64
					restore := cpu.Use(path)
					other := conform.Solve(t, p, keySampler{way, &got}, o)
					restore()
					if conform.Same(t, way, other, result); !slices.Equal(got, want) {
						t.Fatalf("%s on the path %v gives other costs", way, path)
					}
				}
			}
		}
	}
}
