package mix

import "math/bits"

// A crosser makes qGOMEA's trials (Guijt et al. 2022, sections 3.2 and 3.3).
//
// Each crossover takes a dst that equals own's order. It changes dst within the
// positions first..last, or returns false and leaves it alone if the trial would be
// own again.
type crosser struct {
	inSet       []uint8 // by position in own; all zero between calls
	rest        []uint16
	mine, their []uint64 // sets of positions; all zero between calls
}

func newCrosser(n int) *crosser {
	return &crosser{make([]uint8, 3*n), make([]uint16, n+1), make([]uint64, (n+63)/64), make([]uint64, (n+63)/64)}
}

// differential moves the items by shift positions, or as far as they can go.
// With OX repair the other items fill the gaps in their old order; with PMX
// repair only those that are displaced move.
func (c *crosser) differential(dst []uint16, own *sequence, items []uint16, shift int, pmx bool) (first, last int, ok bool) {
	if shift == 0 {
		return 0, 0, false
	}
	if len(items) == 1 {
		lo := int(own.position[items[0]])
		first, last = min(lo, lo+shift), max(lo, lo+shift)
		if down := bit(shift < 0); pmx {
			dst[lo] = own.order[lo+shift]
		} else {
			copy(dst[first+down:last+down], own.order[first+1-down:])
		}
		dst[lo+shift] = items[0]
		return first, last, true
	}

	n := len(dst)
	lo, hi := own.span(items)
	if shift = max(-lo, min(shift, n-1-hi)); shift == 0 {
		return 0, 0, false
	}
	// Both views of the flags have room for any position.
	source, target := c.inSet[n:], c.inSet[n-shift:]
	for _, item := range items {
		source[own.position[item]] = 1
	}
	first, last = lo+min(shift, 0), hi+max(shift, 0)
	if pmx {
		for _, item := range items {
			from := int(own.position[item])
			if to := from + shift; source[to] == 0 {
				for target[from] != 0 {
					from -= shift
				}
				dst[from] = own.order[to]
			}
		}
	} else {
		c.closeUp(dst[first:last+1], own.order[first:last+1], source[first:], target[first:])
	}
	for _, item := range items {
		from := int(own.position[item])
		dst[from+shift], source[from] = item, 0
	}
	return first, last, true
}

// closeUp copies the items of src that source does not flag to the places of dst
// that target does not flag. The other places get arbitrary items.
func (c *crosser) closeUp(dst, src []uint16, source, target []uint8) {
	rest, count := c.rest, 0
	source, target = source[:len(src)], target[:len(dst)]
	for i, item := range src {
		rest[count] = item
		count += int(source[i] ^ 1)
	}
	count = 0
	for i := range dst {
		dst[i] = rest[count]
		count += int(target[i] ^ 1)
	}
}

// reorder puts the items in the donor's order, in the positions that they have in own.
func (c *crosser) reorder(dst []uint16, own, donor *sequence, items []uint16) (first, last int, ok bool) {
	if len(items) == 2 {
		a, b := items[0], items[1]
		i, j := int(own.position[a]), int(own.position[b])
		if i < j == (donor.position[a] < donor.position[b]) {
			return 0, 0, false
		}
		dst[i], dst[j] = b, a
		return min(i, j), max(i, j), true
	}
	myWord, theirWord := len(c.mine), len(c.their)
	for _, item := range items {
		i, j := own.position[item], donor.position[item]
		c.mine[i/64] |= 1 << (i % 64)
		c.their[j/64] |= 1 << (j % 64)
		myWord, theirWord = min(myWord, int(i/64)), min(theirWord, int(j/64))
	}
	var mine, their uint64
	first = len(dst)
	for range items {
		for ; mine == 0; myWord++ {
			mine, c.mine[myWord] = c.mine[myWord], 0
		}
		for ; their == 0; theirWord++ {
			their, c.their[theirWord] = c.their[theirWord], 0
		}
		position := 64*(myWord-1) + bits.TrailingZeros64(mine)
		item := donor.order[64*(theirWord-1)+bits.TrailingZeros64(their)]
		changed := -bit(dst[position] != item)
		first, last = min(first, position|len(dst)&^changed), max(last, position&changed)
		dst[position], mine, their = item, mine&(mine-1), their&(their-1)
	}
	return first, last, first < len(dst)
}
