package exact

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Round rounds values in place to so many decimals. It leaves infinities as they are.
func Round(values []float64, places int) {
	scale := math.Pow10(places)
	for i, v := range values {
		if math.Abs(v*scale) < Limit {
			values[i] = math.Round(v*scale) / scale
		}
	}
}

// leastDigits is the fewest significant digits to which Fit rounds the largest value.
const leastDigits = 4

// Fit returns what build makes of some lists of numbers. If their decimals are too many for
// exact sums, it rounds copies of the lists to the most significant digits that build
// accepts, and the note says so. Whole numbers are never rounded.
func Fit[P any](build func(data ...[]float64) (P, error), data ...[]float64) (p P, notes []string, err error) {
	if p, err = build(data...); !inexact(err) {
		return p, nil, err
	}
	refusal, rounded := err, make([][]float64, len(data))
	for digits := maxDigits; digits >= leastDigits; digits-- {
		fewest := math.MaxInt // decimals in a list that has changed
		for i, values := range data {
			places, ok := placesFor(values, digits)
			if !ok {
				return p, nil, refusal
			}
			rounded[i] = append(rounded[i][:0], values...)
			if Round(rounded[i], places); !slices.Equal(rounded[i], values) {
				fewest = min(fewest, places)
			}
		}
		if fewest == math.MaxInt {
			continue
		}
		if p, err = build(rounded...); err == nil {
			return p, []string{fmt.Sprintf("the numbers were rounded to %d decimals, so that their sums are exact", fewest)}, nil
		} else if !inexact(err) {
			return p, nil, err
		}
	}
	return p, nil, refusal
}

func inexact(err error) bool { return errors.Is(err, ErrRange) || errors.Is(err, errDecimals) }

// placesFor returns the decimals that give the largest finite value so many digits. It
// fails if the values are too small to keep leastDigits.
func placesFor(values []float64, digits int) (places int, ok bool) {
	largest := 0.0
	for _, v := range values {
		if !math.IsInf(v, 0) {
			largest = max(largest, math.Abs(v))
		}
	}
	// Comparisons give the same on every processor, which a logarithm may not.
	whole := maxDigits + 1 // digits before the point
	for whole > -maxPlaces && largest < math.Pow10(whole-1) {
		whole--
	}
	return min(max(digits-whole, 0), maxPlaces), largest == 0 || leastDigits-whole <= maxPlaces
}
