package ga

import (
	"math/bits"

	"github.com/permlab/permlab/internal/rng"
)

// An Operator writes two children, c and d, of the parents a and b.
type Operator[T uint16 | uint32] func(c, d, a, b []T, src *rng.Source)

// A byItem table has a place for every uint16, so that indexing it needs no check.
type byItem[T any] = [1 << 16]T

// cuts returns the ends of a segment, which includes both, and wraps round the end
// of the order if last < first.
func cuts(n int, src *rng.Source) (first, last int) { return src.IntN(n), src.IntN(n) }

// An Orderer does order crossover.
type Orderer struct {
	kept byItem[uint8]
	rest byItem[uint16]
}

// Cross writes the child that has keep's items in the segment first..last, and the
// others from the left in fill's order. The segment wraps if last < first.
func (o *Orderer) Cross(child, keep, fill []uint16, first, last int) {
	// Either the items in the segment or those outside it are one run of keep.
	run, inside := keep[min(first, last+1):max(first, last+1)], uint8(0)
	if first > last {
		inside = 1
	}
	clear(o.kept[:len(keep)])
	for _, item := range run {
		o.kept[item] = 1
	}
	var count uint16
	for _, item := range fill {
		o.rest[count] = item
		count += uint16(o.kept[item] ^ inside ^ 1)
	}
	copy(child, keep)
	if first > last {
		copy(child[last+1:first], o.rest[:])
		return
	}
	copy(child[:first], o.rest[:])
	copy(child[last+1:], o.rest[first:])
}

// OX returns order crossover (Davis 1985).
func OX() Operator[uint16] {
	o := new(Orderer)
	return func(c, d, a, b []uint16, src *rng.Source) {
		first, last := cuts(len(a), src)
		o.Cross(c, a, b, first, last)
		o.Cross(d, b, a, first, last)
	}
}

// A mapper does partially mapped crossover, on both children at once.
type mapper struct{ inC, inD byItem[uint16] }

func (m *mapper) cross(c, d, a, b []uint16, first, last int) {
	copy(c, a)
	copy(d, b)
	for i, item := range a {
		m.inC[item], m.inD[b[i]] = uint16(i), uint16(i)
	}
	if first > last {
		m.exchange(c, d, a, b, first, len(a))
		first = 0
	}
	m.exchange(c, d, a, b, first, last+1)
}

// exchange swaps the other parent's items into the positions from..to-1. An item
// that is in place is never looked up again, so its position is not recorded.
func (m *mapper) exchange(c, d, a, b []uint16, from, to int) {
	d, a, b = d[:len(c)], a[:len(c)], b[:len(c)]
	for i := from; i < to; i++ {
		j, displaced := m.inC[b[i]], c[i]
		c[j], m.inC[displaced], c[i] = displaced, j, b[i]
		j, displaced = m.inD[a[i]], d[i]
		d[j], m.inD[displaced], d[i] = displaced, j, a[i]
	}
}

// PMX returns partially mapped crossover (Goldberg and Lingle 1985).
func PMX() Operator[uint16] {
	m := new(mapper)
	return func(c, d, a, b []uint16, src *rng.Source) {
		first, last := cuts(len(a), src)
		m.cross(c, d, a, b, first, last)
	}
}

// CX returns cycle crossover (Oliver, Smith and Holland 1987), which exchanges the
// cycle through one random position.
func CX() Operator[uint16] {
	inB := new(byItem[uint16])
	return func(c, d, a, b []uint16, src *rng.Source) {
		copy(c, a)
		copy(d, b)
		start := src.IntN(len(a))
		if a[start] == b[start] {
			return
		}
		for i, item := range b {
			inB[item] = uint16(i)
		}
		for i := start; ; {
			c[i], d[i] = b[i], a[i]
			if i = int(inB[a[i]]); i == start {
				return
			}
		}
	}
}

// swapMasks[b] has all bits set in the words whose bit is set in b.
var swapMasks = func() (masks [16][4]uint32) {
	for b := range masks {
		for i := range masks[b] {
			masks[b][i] = -uint32(b >> i & 1)
		}
	}
	return masks
}()

// Uniform swaps each key with probability 1/2. The rows' length is a multiple of 4.
func Uniform(c, d, a, b []uint32, src *rng.Source) {
	var coins uint64
	for i := 0; i+4 <= len(a); i += 4 {
		if i%64 == 0 {
			coins = src.Uint64()
		}
		m := &swapMasks[coins&15]
		coins = bits.RotateLeft64(coins, -4)
		p, q, x, y := (*[4]uint32)(a[i:i+4]), (*[4]uint32)(b[i:i+4]), (*[4]uint32)(c[i:i+4]), (*[4]uint32)(d[i:i+4])
		x[0], y[0] = swapIf(m[0], p[0], q[0])
		x[1], y[1] = swapIf(m[1], p[1], q[1])
		x[2], y[2] = swapIf(m[2], p[2], q[2])
		x[3], y[3] = swapIf(m[3], p[3], q[3])
	}
}

func swapIf(mask, p, q uint32) (uint32, uint32) {
	differ := (p ^ q) & mask
	return p ^ differ, q ^ differ
}
