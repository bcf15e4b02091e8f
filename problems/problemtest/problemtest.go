// Package problemtest checks that a problem's abilities agree with its Evaluate. They
// are the checks that the library's own problems pass.
package problemtest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/permlab/permlab/problems"
)

// Check returns the first breach of each contract, or nil. It checks that Evaluate
// repeats, and whichever the problem has of a cursor, batches, an improver and a builder.
// Its orders are seeded, and it calls Evaluate a few thousand times, without constraints.
func Check(p problems.Problem) error {
	var errs []error
	part := func(name string, check func() error) {
		defer func() {
			if failure := recover(); failure != nil {
				errs = append(errs, fmt.Errorf("problemtest: %s panicked: %v", name, failure))
			}
		}()
		if err := check(); err != nil {
			errs = append(errs, fmt.Errorf("problemtest: %s: %w", name, err))
		}
	}
	p, err := problems.Resolve(p)
	if err != nil {
		return err
	}
	p = problems.ConstraintsOf(p).Free
	if part("Evaluate", func() error { return checkRepeats(p) }); errs != nil {
		return errs[0] // there is nothing to compare the others with
	}
	if incremental, ok := problems.As[problems.Incremental](p); ok {
		part("the cursor", func() error { return checkCursor(p, incremental) })
	}
	if b, ok := problems.As[problems.BatchEvaluator](p); ok {
		part("the batch", func() error { return checkBatch(p, b) })
	}
	if starter, ok := problems.As[problems.Starter](p); ok {
		part("the batch", func() error {
			b, stop := starter.Start()
			defer stop()
			return checkBatch(p, b)
		})
	}
	if improver, ok := problems.As[problems.Improver](p); ok {
		part("the improver", func() error { return checkImprover(p, improver) })
	}
	if builder, ok := problems.As[problems.Builder](p); ok {
		part("the builder", func() error { return checkBuilder(p, builder) })
	}
	return errors.Join(errs...)
}

func signOf(p problems.Problem) float64 {
	if problems.IsMaximized(p) {
		return -1
	}
	return 1
}

func randomOrders(n, count int) (orders [][]int) {
	r := rand.New(rand.NewPCG(1, uint64(count)))
	for range count {
		orders = append(orders, r.Perm(n))
	}
	return orders
}

func valueOf(p problems.Problem, order []int) float64 { return p.Evaluate(slices.Clone(order)) }

func checkRepeats(p problems.Problem) error {
	orders := randomOrders(p.Len(), 4)
	var values []float64
	for _, order := range orders {
		values = append(values, valueOf(p, order))
	}
	for i, order := range orders {
		if again := valueOf(p, order); !same(again, values[i]) {
			return fmt.Errorf("it gave %v the value %v, and then %v", order, values[i], again)
		}
	}
	return nil
}

func checkBatch(p problems.Problem, b problems.BatchEvaluator) error {
	for _, count := range []int{1, 3, 40} {
		lent, orders := randomOrders(p.Len(), count), randomOrders(p.Len(), count)
		values := make([][]float64, count)
		if err := b.EvaluateBatch(context.Background(), lent, func(i int, value float64) { values[i] = append(values[i], value) }); err != nil {
			return err
		}
		for i, order := range orders {
			if !slices.Equal(lent[i], order) {
				return errors.New("it changed an order that it was given")
			}
			if want := valueOf(p, order); len(values[i]) != 1 || !same(values[i][0], want) {
				return fmt.Errorf("for order %d of %d, %v, it gave %v, but the value is %v", i, count, order, values[i], want)
			}
		}
	}
	return nil
}

// A budget checks what a search reports.
type budget struct {
	problem problems.Problem
	left    int64
	ended   bool
	best    float64 // as a cost
	err     error
}

func (b *budget) Spend(n int64) bool {
	if b.ended = b.ended || n > b.left; !b.ended {
		b.left -= n
	}
	return !b.ended
}

func (b *budget) Done() bool { return b.ended }

func (b *budget) Report(order []int, value float64) {
	if b.err == nil {
		b.err = problems.CheckOrder(order, b.problem.Len())
	}
	if b.err != nil {
		return
	}
	if want := valueOf(b.problem, order); !same(value, want) {
		b.err = fmt.Errorf("it gave %v the value %v, but that is %v", order, value, want)
	}
	if cost := signOf(b.problem) * value; cost < b.best {
		b.best = cost
	}
}

func checkImprover(p problems.Problem, improver problems.Improver) error {
	var first [][]int
	for round := range 2 {
		improve := improver.NewImprover(rand.New(rand.NewPCG(1, 2)))
		for i, evaluations := range []int64{0, 7, 20_000} {
			order := randomOrders(p.Len(), i+1)[0]
			b := &budget{problem: p, left: evaluations, best: math.Inf(1)}
			b.Report(order, valueOf(p, order))
			value := improve(b, order, valueOf(p, order))
			reported := b.best
			if b.Report(order, value); b.err != nil {
				return b.err
			}
			if cost := signOf(p) * value; cost != reported && !math.IsNaN(cost) {
				return fmt.Errorf("it returned the value %v, but the best that it was given or reported is %v", value, signOf(p)*reported)
			}
			if round == 0 {
				first = append(first, order)
			} else if !slices.Equal(order, first[i]) {
				return errors.New("one seed gave two results")
			}
		}
	}
	return nil
}

func checkBuilder(p problems.Problem, builder problems.Builder) error {
	sign := signOf(p)
	for effort := range 3 {
		b := &budget{problem: p, left: 1_000_000, best: math.Inf(1)}
		order, _, optimal := builder.Build(b, effort, sign*math.Inf(1))
		switch {
		case b.err != nil:
			return b.err
		case order == nil:
			continue
		case problems.CheckOrder(order, p.Len()) != nil || sign*valueOf(p, order) != b.best:
			return fmt.Errorf("it returned %v, which is not the best order that it reported", order)
		}
		for _, other := range randomOrders(p.Len(), 100) {
			if optimal && sign*valueOf(p, other) < b.best {
				return fmt.Errorf("it called %v optimal, but %v is better", order, other)
			}
		}
	}
	return nil
}
