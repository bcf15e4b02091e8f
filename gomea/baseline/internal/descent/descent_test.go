package descent

import (
	"slices"
	"testing"

	"github.com/permlab/permlab/gomea/internal/conform"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/rng"
	"github.com/permlab/permlab/problems/flowshop"
)

type checked struct {
	*testing.T
	src *rng.Source
}

func (t checked) Search(s *search.Session) error {
	n, order, d := s.Len(), s.Rand().Perm(s.Len()), New(s, t.src)
	cost := d.Run(order, s.Cost(order))
	if value := s.Problem().Evaluate(order); value != cost {
		t.Fatalf("the order has the value %v, not %v", value, cost)
	}
	for i := range n {
		for j := range n {
			swapped, moved := slices.Clone(order), slices.Insert(slices.Delete(slices.Clone(order), i, i+1), j, order[i])
			swapped[i], swapped[j] = order[j], order[i]
			if min(s.Problem().Evaluate(swapped), s.Problem().Evaluate(moved)) < cost {
				t.Fatalf("a move between the positions %d and %d improves %v", i, j, order)
			}
		}
	}
	before := s.Evaluations()
	if d.Run(order, cost); s.Evaluations()-before != int64(n*(n-1)/2+(n-1)*(n-1)) {
		t.Fatalf("a local optimum took %d evaluations, not one for each neighbour", s.Evaluations()-before)
	}
	return nil
}

func TestEndsAtALocalOptimum(t *testing.T) {
	for seed := range uint64(20) {
		for _, src := range []*rng.Source{nil, new(rng.Source(seed))} {
			conform.Solve(t, conform.Taillard(t, 11, flowshop.Objective(seed%2)), checked{t, src}, search.Options{Seed: seed})
		}
	}
}
