package stats

import (
	"errors"
	"fmt"

	"github.com/permlab/permlab/internal/rng"
)

// Bootstrap returns a confidence interval for a statistic of x, such as Mean or
// Median, at a level such as 0.95. It is the percentile interval of 10,000
// resamples (Efron 1979), and the same seed gives the same interval.
func Bootstrap(x []float64, statistic func([]float64) float64, level float64, seed uint64) (low, high float64, err error) {
	if err := check("Bootstrap", 2, x); err != nil {
		return 0, 0, err
	}
	if statistic == nil {
		return 0, 0, errors.New("stats: Bootstrap needs a statistic, such as stats.Median")
	}
	if !(level > 0 && level < 1) {
		return 0, 0, fmt.Errorf("stats: the level of a bootstrap interval is %v; it must lie between 0 and 1, as 0.95 does", level)
	}
	random := rng.Source(seed)
	sample, estimates := make([]float64, len(x)), make([]float64, 10_000)
	for i := range estimates {
		for j := range sample {
			sample[j] = x[random.IntN(len(x))]
		}
		estimates[i] = statistic(sample)
	}
	return Quantile(estimates, (1-level)/2), Quantile(estimates, (1+level)/2), nil
}
