//go:build !noasm

package mix

// The kernels work on blocks of 16 positions, of which there is at least one.

//go:noescape
func spliceAVX2(dst, from, fromSlots, keep, keepSlots, queue *uint16, tables *byte, blocks int, bias, bound uint32) (changed bool)

//go:noescape
func shiftAVX2(dst, own, shifted, positions *uint16, blocks int, bias, bound uint32)

//go:noescape
func widenAVX2(dst *int, src *uint16, blocks int)
