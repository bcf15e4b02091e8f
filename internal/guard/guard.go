// Package guard lets tests surround the buffers of assembly kernels with
// sentinel values. A stray write changes one; a stray read spoils the result.
package guard

import (
	"slices"
	"testing"
)

const (
	margin   = 256
	sentinel = 0xa5
)

// Slice moves *s into the middle of a larger buffer. The function returned
// reports whether the margins are intact.
func Slice[T uint8 | uint16 | uint32 | uint64 | int | int32 | float32](s *[]T) (intact func() bool) {
	n, edge := len(*s), slices.Repeat([]T{sentinel}, margin)
	buffer := slices.Concat(edge, *s, edge)
	*s = buffer[margin : margin+n : margin+n]
	return func() bool { return slices.Equal(buffer[:margin], edge) && slices.Equal(buffer[margin+n:], edge) }
}

// All returns a function that fails the test if any of the margins was written to.
func All(t testing.TB, intact ...func() bool) (check func()) {
	return func() {
		t.Helper()
		for i, ok := range intact {
			if !ok() {
				t.Fatalf("a kernel wrote outside buffer %d", i)
			}
		}
	}
}
