package landscape

import (
	"fmt"
	"slices"

	"github.com/permlab/permlab/problems"
)

// FitnessDistance measures whether better orders lie closer to the best one.
type FitnessDistance struct {
	Problem problems.Problem
	// Optimum is the order that distances are measured to. Nil means the best of the sample.
	Optimum []int
	// Distance defaults to KendallTau.
	Distance Distance
	// Samples is the number of orders. Zero means 1,000, or 200 local optima.
	Samples int
	// LocalOptima takes each random order down to a local optimum of Move first.
	LocalOptima bool
	Move        Move
	Seed        uint64
}

// A FitnessDistanceResult is a sample of orders with their distances to the best.
type FitnessDistanceResult struct {
	Problem problems.Info
	// Correlation is Pearson's, between value and distance. Values lead to the
	// optimum if it is near 1, or near -1 for a maximised problem. It is NaN if
	// all values or all distances are the same.
	Correlation float64
	// Distances and Values describe the sample. It leaves out orders whose value
	// is not finite, and the one that serves as the optimum.
	Distances, Values []float64
	Optimum           []int
}

// Result draws the sample.
func (f FitnessDistance) Result() (*FitnessDistanceResult, error) {
	return explore(f.Problem, f.Move, f.Seed, func(e *explorer) (*FitnessDistanceResult, error) {
		fallback := 1000
		if f.LocalOptima {
			fallback = 200
		}
		samples, err := size("Samples", f.Samples, fallback, 3)
		if err != nil {
			return nil, err
		}
		if f.Distance < KendallTau || f.Distance > Adjacency {
			return nil, fmt.Errorf("there is no %v; use KendallTau, Positions or Adjacency", f.Distance)
		}
		if err := problems.CheckOrder(f.Optimum, e.info.Len); f.Optimum != nil && err != nil {
			return nil, fmt.Errorf("the Optimum does not fit: %w", err)
		}
		if samples > 1e8/e.info.Len {
			return nil, fmt.Errorf("%d samples of %d items would take too much memory", samples, e.info.Len)
		}
		r := &FitnessDistanceResult{Problem: e.info, Optimum: slices.Clone(f.Optimum)}
		var orders [][]int
		best := 0
		for range samples {
			if order, value := e.sample(f.LocalOptima); finite(value) {
				if orders, r.Values = append(orders, order), append(r.Values, value); e.better(value, r.Values[best]) {
					best = len(orders) - 1
				}
			}
		}
		if len(orders) < 3 {
			return nil, fmt.Errorf("only %d of %d sampled orders have a finite value; try LocalOptima or more Samples", len(orders), samples)
		}
		if r.Optimum == nil {
			// Its distance of 0 to itself would suggest a correlation where there is none.
			r.Optimum = orders[best]
			orders, r.Values = slices.Delete(orders, best, best+1), slices.Delete(r.Values, best, best+1)
		}
		for _, order := range orders {
			r.Distances = append(r.Distances, f.Distance.between(order, r.Optimum))
		}
		r.Correlation = pearson(r.Distances, r.Values)
		return r, nil
	})
}

// String returns a one-line summary.
func (r *FitnessDistanceResult) String() string {
	return fmt.Sprintf("%s: fitness-distance correlation %s, over %d orders", r.Problem.Name, brief(r.Correlation), len(r.Values))
}
