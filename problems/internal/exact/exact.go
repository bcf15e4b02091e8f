// Package exact holds decimal data as integers over a power of ten, so that
// sums do not depend on their order and fast evaluation agrees with the plain
// one to the last bit.
package exact

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Limit is the largest size of an objective value, in units of the last
// decimal place. A float64 holds every integer up to it.
const Limit = 1 << 53

const (
	maxPlaces = 15
	maxDigits = 15 // those of a float64 that are never noise
)

// ErrRange says that an objective value could pass Limit.
var ErrRange = errors.New("the numbers are too large, or have too many decimals, for exact sums; round them or use a coarser unit")

// Number is a type in which constructors take data.
type Number interface{ int | int64 | float64 }

var errDecimals = errors.New("has too many decimals for exact sums; round the numbers")

// Scale returns the least power of ten that makes all finite values whole. Fractions
// count to 15 significant digits, so 0.1+0.2 is 0.3.
func Scale(values []float64) (scale float64, err error) {
	places, scale, largest := 0, 1.0, 0.0
	for _, v := range values {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			continue
		}
		// The first test is a cheap way to see that v needs no more places.
		if math.Round(v*scale)/scale != v {
			if places = max(places, decimals(v)); places > maxPlaces {
				return 0, fmt.Errorf("%v %w", v, errDecimals)
			}
			scale = math.Pow10(places)
		}
		if size := math.Abs(v); size > largest {
			largest = size
		}
	}
	// Beyond 2^51 the product of a fraction and the scale may round wrongly.
	limit := float64(Limit - 1)
	if places > 0 {
		limit = Limit / 8
	}
	if math.Round(largest*scale) > limit {
		return 0, ErrRange
	}
	return scale, nil
}

// Integers returns the values, which must be finite, times their Scale.
func Integers(values []float64) (whole []int64, scale float64, err error) {
	if scale, err = Scale(values); err != nil {
		return nil, 0, err
	}
	whole = make([]int64, len(values))
	for i, v := range values {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return nil, 0, fmt.Errorf("%v is not a finite number", v)
		}
		whole[i] = int64(math.Round(v * scale))
	}
	return whole, scale, nil
}

// decimals returns the number of decimal places of v.
func decimals(v float64) int {
	if v == math.Trunc(v) {
		return 0
	}
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(math.Abs(v), 'e', maxDigits-1, 64), "e")
	e, _ := strconv.Atoi(exponent)
	// A fraction beyond the 15th digit still asks for a place, so it is refused and not dropped.
	if e >= maxDigits-1 {
		return 1
	}
	return max(0, len(strings.TrimRight(digits, "0"))-len("d.")-e)
}

// Flatten returns the rows of a matrix end to end. Each must have the given
// width, and hold only finite numbers.
func Flatten[T Number](rows [][]T, width int) ([]float64, error) {
	return FlattenAllowing(rows, width, func(int, int, float64) bool { return false })
}

// FlattenAllowing is Flatten for a matrix in which some entries need not be finite.
func FlattenAllowing[T Number](rows [][]T, width int, allowed func(row, column int, v float64) bool) ([]float64, error) {
	for i, row := range rows {
		if len(row) != width {
			return nil, fmt.Errorf("row %d has %d numbers, but %d are needed", i, len(row), width)
		}
	}
	flat := make([]float64, 0, len(rows)*width)
	for i, row := range rows {
		for j, v := range row {
			x := float64(v)
			if (math.IsNaN(x) || math.IsInf(x, 0)) && !allowed(i, j, x) {
				return nil, fmt.Errorf("row %d, column %d holds %v", i, j, x)
			}
			flat = append(flat, x)
		}
	}
	return flat, nil
}

// Rows is the inverse of Integers and Flatten.
func Rows(whole []int64, width int, scale float64) [][]float64 {
	rows := make([][]float64, len(whole)/width)
	for i := range rows {
		rows[i] = make([]float64, width)
		for j := range width {
			rows[i][j] = float64(whole[i*width+j]) / scale
		}
	}
	return rows
}

// Magnitude returns the sum and the largest of the absolute values. The sum
// stops growing once it passes Limit.
func Magnitude(values []int64) (sum, largest int64) {
	for _, v := range values {
		v = max(v, -v)
		sum, largest = min(sum+v, Limit+1), max(largest, v)
	}
	return sum, largest
}

// Fits reports whether a·b is at most Limit. Neither may be negative.
func Fits(a, b int64) bool { return a == 0 || b <= Limit/a }

// Floor returns an integer k such that every integer above it, divided by
// scale, is worse than a minimising cursor's limit. It may err upwards.
func Floor(limit, scale float64) int64 {
	x := math.Floor(limit * scale)
	switch {
	case !(x < 2*Limit): // also NaN, which ranks behind every number
		return 2 * Limit
	case x < -2*Limit:
		return -2 * Limit
	case scale == 1:
		return int64(x)
	}
	return int64(x) + 4 // room for the rounding of the product and of the quotient
}

// Symmetric reports whether an n by n matrix, given by rows, equals its transpose.
func Symmetric[T comparable](m []T, n int) bool {
	for i := range n {
		for j := range i {
			if m[i*n+j] != m[j*n+i] {
				return false
			}
		}
	}
	return true
}
