package auto

import "github.com/permlab/permlab/internal/rng"

// A roulette chooses among operators in proportion to their recent gain per
// evaluation, with a share kept back for all alike.
type roulette struct {
	gains, trials []float64
	cumulative    []float64
	explore       float64
}

func newRoulette(count int, explore float64) *roulette {
	r := &roulette{make([]float64, count), make([]float64, count), make([]float64, count), explore}
	r.update(0)
	return r
}

// credit notes an operator's gain. One that is not a finite number counts as none.
func (r *roulette) credit(k int, gain, trials float64) {
	if gain > 0 && gain-gain == 0 {
		r.gains[k] += gain
	}
	r.trials[k] += trials
}

// update sets the odds, and then keeps the given part of what was credited.
func (r *roulette) update(keep float64) {
	rate := func(k int) float64 { return r.gains[k] / (r.trials[k] + 1) }
	total, sum, even := 0.0, 0.0, 1/float64(len(r.gains))
	for k := range r.gains {
		total += rate(k)
	}
	for k := range r.gains {
		share := even
		if total > 0 && total-total == 0 {
			share = float64(r.explore*even) + (1-r.explore)*rate(k)/total
		}
		sum += share
		r.cumulative[k] = sum
	}
	for k := range r.gains {
		r.gains[k], r.trials[k] = r.gains[k]*keep, r.trials[k]*keep
	}
}

func (r *roulette) choose(src *rng.Source) int {
	u, k := src.Float64(), 0
	for k < len(r.cumulative)-1 && u >= r.cumulative[k] {
		k++
	}
	return k
}
