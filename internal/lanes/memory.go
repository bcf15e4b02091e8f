package lanes

import "unsafe"

// Aligned returns n zeroed elements that start on a cache line.
func Aligned[T uint8 | uint16 | uint32 | uint64 | int32 | float32](n int) []T {
	const line = 64
	size := int(unsafe.Sizeof(T(0)))
	s := make([]T, n+line/size)
	skip := int(-uintptr(unsafe.Pointer(unsafe.SliceData(s)))%line) / size
	return s[skip : skip+n : skip+n]
}

// RoundUp returns the least multiple of step that is at least n.
func RoundUp(n, step int) int { return (n + step - 1) / step * step }
