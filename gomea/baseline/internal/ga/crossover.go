package ga

import (
	"math/bits"
	"slices"

	"github.com/permlab/permlab/internal/rng"
)

// An Operator writes two children, c and d, of the parents a and b.
type Operator[T uint16 | uint32] func(c, d, a, b []T, src *rng.Source)

// A byItem table has a place for every uint16, so that indexing it needs no check.
type byItem[T any] = [1 << 16]T

// onSegment returns the operator that crosses both ways on one random segment. It
// includes both ends, and wraps round the end of the order if last < first.
func onSegment(cross func(child, a, b []uint16, first, last int)) Operator[uint16] {
	return func(c, d, a, b []uint16, src *rng.Source) {
		first, last := src.IntN(len(a)), src.IntN(len(a))
		if slices.Equal(a, b) { // common while a converged population waits to be stopped
			copy(c, a)
			copy(d, a)
			return
		}
		cross(c, a, b, first, last)
		cross(d, b, a, first, last)
	}
}

// The inner loops of the crossovers are functions of their own, and not inlined, so
// that their few variables stay in registers.

// An Orderer does order crossover.
type Orderer struct {
	wanted byItem[uint8]
	rest   byItem[uint16]
}

// Cross writes the child that has keep's items in the segment first..last, and the
// others from the left in fill's order. The segment wraps if last < first.
func (o *Orderer) Cross(child, keep, fill []uint16, first, last int) {
	clear(o.wanted[:len(keep)])
	copy(child, keep)
	if first > last {
		o.want(keep[last+1 : first])
		o.filter(fill)
		copy(child[last+1:first], o.rest[:])
		return
	}
	o.want(keep[:first])
	o.want(keep[last+1:])
	o.filter(fill)
	copy(child[:first], o.rest[:])
	copy(child[last+1:], o.rest[first:])
}

//go:noinline
func (o *Orderer) want(items []uint16) {
	for _, item := range items {
		o.wanted[item] = 1
	}
}

// filter copies the wanted items to rest.
//
//go:noinline
func (o *Orderer) filter(items []uint16) {
	var count uint16
	put := func(item uint16) {
		step := uint16(o.wanted[item])
		o.rest[count] = item
		count += step
	}
	i := 0
	for ; i+4 <= len(items); i += 4 {
		four := (*[4]uint16)(items[i : i+4])
		put(four[0])
		put(four[1])
		put(four[2])
		put(four[3])
	}
	for _, item := range items[i:] {
		put(item)
	}
}

// OX returns order crossover (Davis 1985).
func OX() Operator[uint16] {
	return onSegment(new(Orderer).Cross)
}

// locate writes the position of each item.
//
//go:noinline
func locate(position *byItem[uint16], order []uint16) {
	_ = position[0]
	i := 0
	for ; i+4 <= len(order); i += 4 {
		four := (*[4]uint16)(order[i : i+4])
		position[four[0]], position[four[1]], position[four[2]], position[four[3]] = uint16(i), uint16(i+1), uint16(i+2), uint16(i+3)
	}
	for ; i < len(order); i++ {
		position[order[i]] = uint16(i)
	}
}

// A mapper does partially mapped crossover.
type mapper struct{ position, child byItem[uint16] }

// cross writes the child that has donor's items in the segment first..last.
func (m *mapper) cross(child, own, donor []uint16, first, last int) {
	copy(m.child[:], own)
	locate(&m.position, own)
	if first > last {
		m.exchange(donor[first:], first)
		first = 0
	}
	m.exchange(donor[first:last+1], first)
	copy(child, m.child[:])
}

// exchange swaps items into the positions from the given one on. An item that is in
// place is never looked up again, so its position is not recorded.
//
//go:noinline
func (m *mapper) exchange(items []uint16, from int) {
	places := m.child[from:][:len(items)]
	for i, item := range items {
		j, displaced := m.position[item], places[i]
		m.child[j], m.position[displaced], places[i] = displaced, j, item
	}
}

// PMX returns partially mapped crossover (Goldberg and Lingle 1985).
func PMX() Operator[uint16] {
	return onSegment(new(mapper).cross)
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
		locate(inB, b)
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
