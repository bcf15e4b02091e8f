package problemtest

import (
	"context"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/permlab/permlab/problems"
)

type plain struct{}

func (plain) Len() int                     { return 6 }
func (plain) Evaluate(order []int) float64 { return float64(order[0] + 2*order[5]) }

// staleCursor forgets to look at the last position.
type staleCursor struct {
	plain
	last int
}

func (staleCursor) NewCursor() problems.Cursor      { return new(staleCursor) }
func (c *staleCursor) Reset(order []int) float64    { c.last = order[5]; return c.Evaluate(order) }
func (c *staleCursor) Accept(order []int, _, _ int) { c.Reset(order) }
func (c *staleCursor) Try(order []int, _, _ int, _ float64) float64 {
	return float64(order[0] + 2*c.last)
}

type shortBatch struct{ plain }

func (p shortBatch) EvaluateBatch(_ context.Context, orders [][]int, found func(int, float64)) error {
	found(0, p.Evaluate(orders[0]))
	return nil
}

type boastfulImprover struct{ plain }

func (boastfulImprover) NewImprover(*rand.Rand) func(problems.Budget, []int, float64) float64 {
	return func(_ problems.Budget, _ []int, value float64) float64 { return value - 1 }
}

type boastfulBuilder struct{ plain }

func (p boastfulBuilder) Build(b problems.Budget, _ int, _ float64) ([]int, bool, bool) {
	order := problems.Identity(6)
	b.Report(order, p.Evaluate(order))
	return order, true, true
}

func TestEachFaultIsFound(t *testing.T) {
	if err := Check(plain{}); err != nil {
		t.Error(err)
	}
	for want, p := range map[string]problems.Problem{
		"Evaluate: it gave": problems.Func("noisy", 3, func([]int) float64 { return rand.Float64() }),
		"Evaluate panicked": problems.Func("short", 3, func(order []int) float64 { return float64(order[3]) }),
		"the cursor: step":  staleCursor{}, "the batch: for order 1": shortBatch{},
		"the improver: it gave": boastfulImprover{}, "optimal, but": boastfulBuilder{},
	} {
		if err := Check(p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
