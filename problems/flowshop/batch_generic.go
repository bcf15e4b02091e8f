//go:build !amd64 || noasm

package flowshop

import "github.com/permlab/permlab/internal/lanes"

// NewBatchEvaluator is how permlab's own algorithms reach the vector kernels.
// This build has none, so it returns nil.
func (*Problem) NewBatchEvaluator() lanes.Evaluator { return nil }
