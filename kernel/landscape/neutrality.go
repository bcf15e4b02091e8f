package landscape

import (
	"cmp"
	"fmt"
	"math"

	"github.com/permlab/permlab/kernel/stats"
	"github.com/permlab/permlab/problems"
)

// Neutrality measures how often a move leaves the value as it was.
type Neutrality struct {
	Problem problems.Problem
	// Move defaults to Insertion.
	Move Move
	// Samples is the number of random orders, and Neighbors the number of random
	// moves tried on each. Zero means 200 of either.
	Samples, Neighbors int
	// Tolerance makes a neighbour neutral if its value differs by less. With
	// zero, only an equal value is.
	Tolerance float64
	// LocalOptima takes each random order down to a local optimum first.
	LocalOptima bool
	Seed        uint64
}

// A NeutralityResult is a sample of orders with the share of their neighbours that are neutral.
type NeutralityResult struct {
	Problem problems.Info
	// Ratio is the mean of Ratios.
	Ratio          float64
	Values, Ratios []float64
}

// Result draws the sample.
func (n Neutrality) Result() (*NeutralityResult, error) {
	return explore(n.Problem, n.Move, n.Seed, func(e *explorer) (*NeutralityResult, error) {
		samples, badSamples := size("Samples", n.Samples, 200, 1)
		neighbours, badNeighbors := size("Neighbors", n.Neighbors, 200, 1)
		if err := cmp.Or(badSamples, badNeighbors); err != nil {
			return nil, err
		}
		if !(n.Tolerance >= 0) {
			return nil, fmt.Errorf("a Tolerance of %v is not zero or more", n.Tolerance)
		}
		r := &NeutralityResult{Problem: e.info}
		for range samples {
			order, value := e.sample(n.LocalOptima)
			neutral := 0.0
			for range neighbours {
				i, j := e.step(order)
				if v := e.evaluate(order); v == value || math.Abs(v-value) < n.Tolerance {
					neutral++
				}
				e.move.apply(order, j, i)
			}
			r.Values, r.Ratios = append(r.Values, value), append(r.Ratios, neutral/float64(neighbours))
		}
		r.Ratio = stats.Mean(r.Ratios)
		return r, nil
	})
}

// String returns a one-line summary.
func (r *NeutralityResult) String() string {
	return fmt.Sprintf("%s: neutrality ratio %s, over %d orders", r.Problem.Name, brief(r.Ratio), len(r.Values))
}
