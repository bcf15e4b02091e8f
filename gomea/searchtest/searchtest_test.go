package searchtest_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/gomea/searchtest"
	"github.com/permlab/permlab/problems/flowshop"
)

// sampler evaluates random orders, many at a time.
type sampler struct{ Unseeded bool }

func (a sampler) Search(s *search.Session) error {
	orders, costs := make([][]int, 37), make([]float64, 37)
	for !s.Done() {
		for i := range orders {
			if orders[i] = s.Rand().Perm(s.Len()); a.Unseeded {
				orders[i] = rand.Perm(s.Len())
			}
		}
		s.Costs(orders, costs)
	}
	return nil
}

func TestCheck(t *testing.T) {
	if err := searchtest.Check(sampler{}, searchtest.Config{}); err != nil {
		t.Error(err)
	}
	if err := searchtest.Check(sampler{Unseeded: true}, searchtest.Config{}); err == nil || !strings.Contains(err.Error(), "changes the result") {
		t.Errorf("an algorithm that does not repeat gave %v", err)
	}
}

// repeater evaluates the same orders again and again.
type repeater struct{ singly bool }

func (a repeater) Search(s *search.Session) error {
	orders, costs := make([][]int, 64), make([]float64, 64)
	for i := range orders {
		orders[i] = s.Rand().Perm(s.Len())
	}
	for !s.Done() {
		if !a.singly {
			s.Costs(orders, costs)
			continue
		}
		for i, order := range orders {
			costs[i] = s.Cost(order)
		}
	}
	return nil
}

func BenchmarkCosts(b *testing.B) {
	shop, err := flowshop.Taillard(51, flowshop.FlowTime)
	if err != nil {
		b.Fatal(err)
	}
	for _, name := range []string{"Cost", "Costs"} {
		b.Run(name, func(b *testing.B) {
			if _, err := search.Solve(b.Context(), shop, repeater{name == "Cost"}, search.Options{Evaluations: int64(b.N)}); err != nil {
				b.Fatal(err)
			}
		})
	}
}
