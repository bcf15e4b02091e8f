package stats

import "math"

// An Attempt is one run's try at a target.
type Attempt struct {
	// Cost is the evaluations or seconds until the run reached the target, or
	// all that it used if it never did.
	Cost    float64
	Reached bool
}

// SuccessRate returns the share of the attempts that reached the target.
func SuccessRate(attempts []Attempt) float64 {
	reached := 0.0
	for _, a := range attempts {
		if a.Reached {
			reached++
		}
	}
	return reached / float64(len(attempts))
}

// ExpectedRunningTime returns the cost of all attempts divided by the number
// that succeeded: what it costs on average to restart until the target is
// reached (Auger and Hansen 2005). It is infinite if none succeeded.
func ExpectedRunningTime(attempts []Attempt) float64 {
	var cost, reached float64
	for _, a := range attempts {
		if cost += a.Cost; a.Reached {
			reached++
		}
	}
	if len(attempts) > 0 && reached == 0 {
		return math.Inf(1)
	}
	return cost / reached
}

// CostQuantile returns a Quantile of the cost of reaching the target. An attempt
// that failed counts as infinitely costly, so the result is infinite if too few succeeded.
func CostQuantile(attempts []Attempt, q float64) float64 {
	costs := make([]float64, len(attempts))
	for i, a := range attempts {
		if costs[i] = a.Cost; !a.Reached {
			costs[i] = math.Inf(1)
		}
	}
	return Quantile(costs, q)
}
