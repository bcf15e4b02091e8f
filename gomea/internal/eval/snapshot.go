package eval

import (
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
)

// View returns the snapshot of a population of the given size. Cost returns a
// member's cost, and order a copy of its order; only a sample is asked for.
func View(s *search.Session, generation, size int, cost func(i int) float64, order func(i int) []int) search.Snapshot {
	shot := search.Snapshot{Generation: generation, PopulationSize: size}
	for i := range size {
		shot.Mean += cost(i)
	}
	shot.Mean *= Sign(s) / float64(size)

	sample := min(size, 32, max(2, 16000/s.Len()))
	for k := range sample {
		shot.Members = append(shot.Members, order(k*size/sample))
	}
	// Each member meets the next, round the ring. Members are in no particular
	// order, so this estimates the mean over all pairs without bias.
	for k, member := range shot.Members {
		shot.Diversity += problems.KendallTau(member, shot.Members[(k+1)%sample]) / float64(sample)
	}
	return shot
}
