//go:build !noasm

package qap

import (
	"math"

	"github.com/permlab/permlab/internal/cpu"
)

// These are the twins of plainKernels. No slice may be empty, gain must not be
// positive, and the entries y ≥ x of deltas and until must be 0 and never.

//go:noescape
func addProductAVX2(matrix, rows, columns []int32)

//go:noescape
func updateDeltasAVX2(deltas, until, alpha, beta, least []int32, now, gain int32)

func narrowKernels() swapKernels[int32] {
	if cpu.Active() == cpu.Off {
		return plainKernels[int32](math.MaxInt32)
	}
	return swapKernels[int32]{math.MaxInt32, addProductAVX2, updateDeltasAVX2}
}
