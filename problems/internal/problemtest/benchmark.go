package problemtest

import (
	"slices"
	"testing"

	"github.com/permlab/permlab/internal/rng"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/internal/shapes"
)

// Benchmark times Evaluate, and Try on each shape of move from a random order.
func Benchmark(b *testing.B, p problems.Problem) {
	random, current := rng.Source(1), problems.Identity(p.Len())
	rng.Shuffle(&random, current)
	cursor := p.(problems.Incremental).NewCursor()
	value := cursor.Reset(current)
	for _, move := range shapes.Moves[1:] {
		var trials [256]struct {
			order       []int
			first, last int
		}
		for i := range trials {
			t := &trials[i]
			t.order = slices.Clone(current)
			move.Apply(&random, t.order)
			t.first, t.last = shapes.Span(current, t.order)
		}
		b.Run("Try/"+move.Name, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				t := &trials[i%len(trials)]
				cursor.Try(t.order, t.first, t.last, value)
			}
		})
		if move.Name == "shuffle" {
			b.Run("Evaluate", func(b *testing.B) {
				for i := 0; b.Loop(); i++ {
					p.Evaluate(trials[i%len(trials)].order)
				}
			})
		}
	}
}
