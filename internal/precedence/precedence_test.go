package precedence

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// plainRepair takes the earliest item whose predecessors are placed, again and again.
func plainRepair(order []int, pairs [][2]int) (repaired []int) {
	for left := slices.Clone(order); len(left) > 0; {
		i := slices.IndexFunc(left, func(item int) bool {
			return !slices.ContainsFunc(pairs, func(pair [2]int) bool { return pair[1] == item && slices.Contains(left, pair[0]) })
		})
		repaired, left = append(repaired, left[i]), slices.Delete(left, i, i+1)
	}
	return repaired
}

func TestRepairAgreesWithItsDefinition(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		n := 1 + r.IntN(70)
		hidden, pairs := r.Perm(n), [][2]int{}
		for range r.IntN(4 * n) {
			if i, j := r.IntN(n), r.IntN(n); i < j {
				pairs = append(pairs, [2]int{hidden[i], hidden[j]})
			}
		}
		g, err := New(n, pairs, nil)
		if err != nil {
			t.Fatal(err)
		}
		repairer := g.NewRepairer()
		for range 3 {
			order := r.Perm(n)
			want := plainRepair(order, pairs)
			if repairer.Keeps(order) != slices.Equal(order, want) || !repairer.Keeps(want) {
				t.Fatalf("Keeps is wrong about %v or %v under %v", order, want, pairs)
			}
			if repairer.Repair(order, order); !slices.Equal(order, want) {
				t.Fatalf("got %v, want %v under %v", order, want, pairs)
			}
		}
	}
}
