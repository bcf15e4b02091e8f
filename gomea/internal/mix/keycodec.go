package mix

import (
	"math/bits"
	"slices"

	"github.com/permlab/permlab/internal/rng"
)

type key interface{ uint32 | uint64 }

// A codec does the arithmetic of random keys: number<<itemBits | item, where the
// number stands for a fraction in [0, 1).
type codec[K key] struct {
	n               int
	width, itemBits uint
	mask            K // of the item
	interval        K // numbers in each of the n rescaling intervals
	counts          []int32
}

func newCodec[K key](n, width, itemBits int) codec[K] {
	itemBits = max(itemBits, 1)
	return codec[K]{
		n: n, width: uint(width), itemBits: uint(itemBits), mask: K(1)<<itemBits - 1,
		interval: K(1) << (width - itemBits) / K(n), counts: newCounts(n),
	}
}

func newCounts(n int) []int32 { return make([]int32, 2<<bits.Len(uint(n-1))) }

// encode writes ascending random keys for an order to dst.
func (c *codec[K]) encode(dst, scratch []K, order []uint16, src *rng.Source) {
	local := *src
	for i := range scratch {
		scratch[i] = K(local.Uint64()) &^ c.mask
	}
	*src = local
	c.sort(dst, scratch)
	// Equal numbers would leave the order to the items, so they are moved apart,
	// with room left at the top for those that follow.
	step := c.mask + 1
	for i := range dst {
		dst[i] = min(dst[i], -step*K(len(dst)-i))
		if i > 0 && dst[i] <= dst[i-1] {
			dst[i] = dst[i-1]&^c.mask + step
		}
		dst[i] |= K(order[i])
	}
}

// fractions writes the keys as numbers in [0, 1), to 24 bits.
func (c *codec[K]) fractions(dst []float32, keys []K) {
	for i, key := range keys {
		dst[i] = float32(int32(key&^c.mask>>((c.width-24)&63))) * 0x1p-24
	}
}

// sort writes src to dst in ascending order, using the codec's own counts.
func (c *codec[K]) sort(dst, src []K) { bucketSort(dst, src, c.counts, c.width) }

// bucketSort sorts keys of the given width in O(n) if they are spread evenly. The
// length of counts is a power of two.
func bucketSort[K key](dst, src []K, counts []int32, width uint) {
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
		insertionSort(dst)
	}
}

func insertionSort[K key](x []K) {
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

// rescale stretches keys over a random one of the n equal intervals and writes
// them to dst. Keys with one number between them go to one random point of it.
// The choice follows from the task's generator and the step, and uses up neither.
func (c *codec[K]) rescale(dst, keys []K, t *task, index int) {
	src := t.src + rng.Source(index)*0x9e3779b97f4a7c15
	which, rest := bits.Mul64(src.Uint64(), uint64(c.n))
	start, b := K(which)*c.interval, c.itemBits&63
	lo, hi := keys[0], keys[0]
	for _, key := range keys[1:] {
		lo, hi = min(lo, key), max(hi, key)
	}
	lo, hi = lo>>b, hi>>b
	factor := 0.0
	if hi == lo {
		point, _ := bits.Mul64(rest, uint64(c.interval))
		start += K(point)
	} else {
		factor = float64(int64(c.interval-1)) / float64(int64(hi-lo))
	}
	dst = dst[:len(keys)]
	for i, key := range keys {
		dst[i] = (start+K(int64(float64(int64(key>>b-lo))*factor)))<<b | key&c.mask
	}
}

// lowerBounds returns the numbers of sorted keys that are below x and below y. The
// two searches have no branches, and run side by side.
func lowerBounds[K key](sorted []K, x, y K) (i, j int) {
	for size := len(sorted); size > 1; {
		half := size >> 1
		i += half & -bit(sorted[i+half-1] < x)
		j += half & -bit(sorted[j+half-1] < y)
		size -= half
	}
	return i + bit(sorted[i] < x), j + bit(sorted[j] < y)
}
