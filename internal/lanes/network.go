package lanes

import "math/bits"

// network returns the merging passes of a bitonic sorter for n rows, whose blocks
// of size rows are sorted already. A row is size keys, one per lane.
//
// A pass is three words (kind, groups, stride) and then two words a group. The
// kernel loads size/2 rows, stride bytes apart, from each of the group's two byte
// offsets. Kind 0 runs log2(size) levels of a merge on them. Kind k runs k levels,
// of which the first pairs mirror images. Any other kind ends the program, and the
// kernel then runs the last merge's levels within each block.
//
// Rows from n up to the next power of two hold the largest key. Every comparison
// sends the larger key to the later row, so they stay put, and merges that would
// only meet them are left out.
func network(n, size int) []uint32 {
	var program []uint32
	depth, rowBytes := bits.Len(uint(size))-1, 4*size
	pass := func(kind, span int) {
		stride, header := span/size, len(program)
		program = append(program, uint32(kind), 0, uint32(stride*rowBytes))
		for base := 0; base < n && (kind == 0 || base+span/2 < n); base += span {
			for offset := range stride {
				second := base + span/2 + offset
				if kind != 0 {
					second = base + span/2 + stride - 1 - offset
				}
				program = append(program, uint32((base+offset)*rowBytes), uint32(second*rowBytes))
				program[header+1]++
			}
		}
	}
	for span := 2 * size; span/2 < n; span *= 2 {
		levels := (bits.Len(uint(span))-2)%depth + 1
		pass(levels, span)
		for rest := span >> levels; rest > size || rest == size && span < n; rest /= size {
			pass(0, rest)
		}
	}
	return append(program, ^uint32(0), 0, 0)
}
