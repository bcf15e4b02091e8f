package main

import (
	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// splice writes the kernel that mix.splicer describes. AVX2 cannot compress or
// expand, so both are byte shuffles from tables, for 8 positions at a time.
func splice() {
	b.TEXT("spliceAVX2", b.NOSPLIT, "func(dst, from, fromSlots, keep, keepSlots, queue *uint16, tables *byte, blocks int, bias, bound uint32) (changed bool)")
	v := avx2
	bias, bound, tables := broadcastParam("bias"), broadcastParam("bound"), param("tables")
	// choose returns the chosen positions of a block, and each half's offset in the tables.
	choose := func(slots op.Mem) (chosen vector, halves [2]reg.GPVirtual) {
		chosen = v.apply(b.VPCMPGTW, bound, v.apply(b.VPADDW, bias, slots))
		halves = [2]reg.GPVirtual{b.GP64(), b.GP64()}
		b.VPMOVMSKB(v.apply(b.VPACKSSWB, chosen, chosen), halves[1].As32())
		b.MOVBLZX(halves[1].As8(), halves[0].As32())
		b.SHRL(op.U8(24), halves[1].As32())
		for _, half := range halves {
			b.ADDL(half.As32(), half.As32())
		}
		return chosen, halves
	}
	advance := func(queue reg.Register, half reg.GPVirtual) {
		b.POPCNTL(half.As32(), half.As32())
		b.LEAQ(indexed(queue, half, 2), queue)
	}

	b.Comment("Queue the chosen items.")
	from, slots, queue, offset := param("from"), param("fromSlots"), param("queue"), b.GP64()
	b.XORQ(offset, offset)
	repeat("compress", param("blocks"), func() {
		_, halves := choose(indexed(slots, offset, 1))
		for i, half := range halves {
			items := b.XMM()
			b.VMOVDQU(indexed(from, offset, 1).Offset(16*i), items)
			b.VPSHUFB(indexed(tables, half, 8), items, items)
			b.VMOVDQU(items, at(queue, 0))
			advance(queue, half)
		}
		b.ADDQ(op.U8(32), offset)
	})

	b.Comment("Deal them out to the chosen positions.")
	dst, keep, slots, queue, differs := param("dst"), param("keep"), param("keepSlots"), param("queue"), v.zero()
	b.XORQ(offset, offset)
	repeat("expand", param("blocks"), func() {
		chosen, halves := choose(indexed(slots, offset, 1))
		shuffle := v.quarters(func(i int) op.Mem { return indexed(tables, halves[i], 8).Offset(256 * 16) })
		items := v.quarters(func(i int) op.Mem {
			if i == 1 {
				advance(queue, halves[0])
			}
			return at(queue, 0)
		})
		advance(queue, halves[1])
		kept := v.load(indexed(keep, offset, 1))
		merged := v.apply(b.VORPS, v.apply(b.VPSHUFB, items, shuffle), v.apply(b.VANDNPS, chosen, kept))
		b.VMOVDQU(merged, indexed(dst, offset, 1))
		b.VPOR(v.apply(b.VXORPS, merged, kept), differs, differs)
		b.ADDQ(op.U8(32), offset)
	})
	changed := b.GP8()
	b.VPTEST(differs, differs)
	b.SETNE(changed)
	b.Store(changed, b.Return("changed"))
	finish()
}

// moveOne writes an order with one item moved: the size positions from lo take
// the item of shifted, and the caller then writes the item itself.
func moveOne() {
	b.TEXT("shiftAVX2", b.NOSPLIT, "func(dst, own, shifted, positions *uint16, blocks int, bias, bound uint32)")
	v := avx2
	bias, bound := broadcastParam("bias"), broadcastParam("bound")
	dst, own, shifted, positions, offset := param("dst"), param("own"), param("shifted"), param("positions"), b.GP64()
	b.XORQ(offset, offset)
	repeat("block", param("blocks"), func() {
		chosen := v.apply(b.VPCMPGTW, bound, v.apply(b.VPADDW, bias, indexed(positions, offset, 1)))
		items := v.load(indexed(own, offset, 1))
		b.VPBLENDVB(chosen, indexed(shifted, offset, 1), items, items)
		b.VMOVDQU(items, indexed(dst, offset, 1))
		b.ADDQ(op.U8(32), offset)
	})
	finish()
}

// widenItems converts blocks of 16 items to ints.
func widenItems() {
	b.TEXT("widenAVX2", b.NOSPLIT, "func(dst *int, src *uint16, blocks int)")
	dst, src := param("dst"), param("src")
	repeat("block", param("blocks"), func() {
		for i := range 4 {
			wide := b.YMM()
			b.VPMOVZXWQ(at(src, 8*i), wide)
			b.VMOVDQU(wide, at(dst, 32*i))
		}
		b.ADDQ(op.U8(32), src)
		b.SUBQ(op.I8(-128), dst)
	})
	finish()
}
