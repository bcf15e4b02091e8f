package inversions

import (
	"slices"
	"testing"

	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/internal/problemtest"
)

// TestDefinition follows equations 7 to 9 of the paper.
func TestDefinition(t *testing.T) {
	for f := Inversions; f <= SequentialPairs; f++ {
		for _, n := range []int{1, 2, 7, 64, 200} {
			p := problemtest.Must(Generate(f, n, 3))
			rank := problems.Inverse(p.Optimum())
			problemtest.Check(t, p, func(order []int) (score float64) {
				for i, a := range order {
					for k, b := range order[i+1:] {
						if [...]bool{rank[b] > rank[a], k == 0 && rank[b] > rank[a], k == 0 && rank[b] == rank[a]+1}[f] {
							score++
						}
					}
				}
				return score
			})
			if got, want := p.Evaluate(p.Optimum()), p.Describe().References[0].Value; got != want {
				t.Errorf("%v:%d: the optimum scores %v, want %v", f, n, got, want)
			}
		}
	}
}

func TestRelabelling(t *testing.T) {
	plain, relabelled := problemtest.Must(New(SequentialPairs, 20)), problemtest.Must(Generate(SequentialPairs, 20, 1))
	if !slices.IsSorted(plain.Optimum()) || slices.IsSorted(relabelled.Optimum()) || plain.Describe().Digest == relabelled.Describe().Digest {
		t.Errorf("the optima are %v and %v", plain.Optimum(), relabelled.Optimum())
	}
}
