package landscape

import (
	"fmt"
	"math"

	"github.com/permlab/permlab/internal/portable"
	"github.com/permlab/permlab/kernel/stats"
	"github.com/permlab/permlab/problems"
)

// RandomWalk measures how rugged a landscape is, by how soon the values along a
// walk of random moves forget where they were.
type RandomWalk struct {
	Problem problems.Problem
	// Move defaults to Insertion.
	Move Move
	// Steps is the number of orders on the walk. Zero means 20,000.
	Steps int
	Seed  uint64
}

// A RandomWalkResult is a walk and its autocorrelation.
type RandomWalkResult struct {
	Problem problems.Info
	// Length is the correlation length in moves, -1/ln|ρ(1)|. It is NaN if the value never changed.
	Length float64
	// Autocorrelation[k] is ρ(k), the correlation of values k moves apart, for k
	// up to about four times Length.
	Autocorrelation []float64
	Values          []float64
}

// Result makes the walk. It fails if a value is not finite.
func (w RandomWalk) Result() (*RandomWalkResult, error) {
	return explore(w.Problem, w.Move, w.Seed, func(e *explorer) (*RandomWalkResult, error) {
		steps, err := size("Steps", w.Steps, 20_000, 4)
		if err != nil {
			return nil, err
		}
		r := &RandomWalkResult{Problem: e.info, Values: make([]float64, steps)}
		order := e.shuffled()
		for i := range r.Values {
			e.step(order)
			if r.Values[i] = e.evaluate(order); !finite(r.Values[i]) {
				return nil, fmt.Errorf("step %d of the walk has the value %v; a correlation needs finite values", i+1, r.Values[i])
			}
		}
		mean := stats.Mean(r.Values)
		covariance := func(lag int) (sum float64) {
			for i, v := range r.Values[lag:] {
				sum += float64((v - mean) * (r.Values[i] - mean))
			}
			return sum
		}
		variance, lags := covariance(0), 10
		if r.Length = -1 / portable.Log(math.Abs(covariance(1)/variance)); r.Length > 0 {
			lags = max(lags, int(min(4*r.Length, 2000)))
		}
		for lag := range min(lags, steps/4) + 1 {
			r.Autocorrelation = append(r.Autocorrelation, covariance(lag)/variance)
		}
		return r, nil
	})
}

// String returns a one-line summary.
func (r *RandomWalkResult) String() string {
	return fmt.Sprintf("%s: correlation length %s, on a walk of %d steps", r.Problem.Name, brief(r.Length), len(r.Values))
}
