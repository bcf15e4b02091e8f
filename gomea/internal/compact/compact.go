// Package compact holds what the algorithms share for orders of 16-bit items, and
// for the random keys that stand for orders.
package compact

import (
	"math/bits"
	"slices"
)

// Widen copies an order to the start of dst, and returns that part.
func Widen(dst []int, order []uint16) []int {
	dst = dst[:len(order)]
	i := 0
	for ; i+4 <= len(order); i += 4 {
		to, from := dst[i:i+4], order[i:i+4]
		to[0], to[1], to[2], to[3] = int(from[0]), int(from[1]), int(from[2]), int(from[3])
	}
	for ; i < len(order); i++ {
		dst[i] = int(order[i])
	}
	return dst
}

// Wide returns a copy of an order.
func Wide(order []uint16) []int { return Widen(make([]int, len(order)), order) }

// Narrow copies an order to its compact form.
func Narrow(dst []uint16, order []int) {
	for i, item := range order {
		dst[i] = uint16(item)
	}
}

// A Key is a random key, with its item in the low bits.
type Key interface{ uint32 | uint64 }

// NewCounts returns the scratch space that BucketSort needs for n keys.
func NewCounts(n int) []int32 { return make([]int32, 2<<bits.Len(uint(n-1))) }

// BucketSort sorts keys of the given width in O(n) if they are spread evenly.
func BucketSort[K Key](dst, src []K, counts []int32, width uint) {
	shift := (width - uint(bits.Len(uint(len(counts)-1)))) & 63
	clear(counts)
	for _, key := range src {
		counts[key>>shift]++
	}
	var start, fullest int32
	for i, count := range counts {
		counts[i], start, fullest = start, start+count, max(fullest, count)
	}
	for _, key := range src {
		dst[counts[key>>shift]] = key
		counts[key>>shift]++
	}
	if fullest > 32 {
		slices.Sort(dst)
	} else {
		InsertionSort(dst)
	}
}

// InsertionSort sorts keys that are few, or nearly in order.
func InsertionSort[K Key](x []K) {
	for i := 1; i < len(x); i++ {
		if key := x[i]; key < x[i-1] {
			j := i
			for ; j > 0 && key < x[j-1]; j-- {
				x[j] = x[j-1]
			}
			x[j] = key
		}
	}
}
