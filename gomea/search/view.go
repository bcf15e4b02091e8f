package search

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"slices"
	"sync"

	"github.com/permlab/permlab/gomea/internal/rank"
	"github.com/permlab/permlab/internal/precedence"
	"github.com/permlab/permlab/problems"
)

// A view is a problem as its search sees it, where that is more than its own Evaluate:
// it has constraints, takes batches, or has its values logged. To an algorithm every
// order is feasible. The view repairs it, and folds any violation into its value.
type view struct {
	s           *Session
	constraints problems.Constraints
	graph       *precedence.Graph // nil without precedences
	helpers     sync.Pool         // of *checker

	// Values come from batch, or from evaluate if that is nil.
	evaluate func([]int) float64
	batch    func(ctx context.Context, orders [][]int, found func(int, float64)) error

	mu    sync.Mutex
	least outcome // the best order whose cost does not tell its value
}

// An outcome is an order with all that is known of it.
type outcome struct {
	order                  []int
	cost, value, violation float64
}

// open makes the session's view, if it needs one. Stop ends what the problem has started.
func (s *Session) open(ctx context.Context, a Algorithm) (stop func(), err error) {
	c := problems.ConstraintsOf(s.problem)
	v := &view{s: s, constraints: c, evaluate: c.Free.Evaluate}
	v.helpers.New = func() any { return v.newChecker() }
	if len(c.Pairs) > 0 {
		if v.graph, err = precedence.New(s.n, c.Pairs, s.info.Labels); err != nil {
			return nil, fmt.Errorf("search: in %s, %w", s.info.Name, err)
		}
	}
	stop = func() {}
	if starter, ok := problems.As[problems.Starter](c.Free); ok {
		var b problems.BatchEvaluator
		b, stop = starter.Start()
		v.batch = b.EvaluateBatch
	} else if b, ok := problems.As[problems.BatchEvaluator](c.Free); ok {
		v.batch = b.EvaluateBatch
	}
	tapped := s.attach(ctx, a, v)
	if !v.isConstrained() && v.batch == nil && !tapped {
		return stop, nil
	}
	s.view, s.batches = v, v.batch != nil
	// An algorithm may ask for the problem's own type, so that stays in sight if it can.
	// A function or a program has no such type.
	isOurs := slices.Contains([]string{libraryProblems, libraryProblems + "/external"}, reflect.Indirect(reflect.ValueOf(s.problem)).Type().PkgPath())
	if v.isConstrained() || isOurs {
		s.problem = v
	}
	return stop, nil
}

var libraryProblems = reflect.TypeFor[problems.Info]().PkgPath()

func (v *view) isConstrained() bool { return v.graph != nil || v.constraints.Violation != nil }

func (v *view) Len() int                { return v.s.n }
func (v *view) Maximized() bool         { return v.s.info.Maximized }
func (v *view) Describe() problems.Info { return problems.Describe(v.s.given) }

func (v *view) Constraints() problems.Constraints { return v.constraints }

// Evaluate gives NaN if a batch evaluator fails or is cut short.
func (v *view) Evaluate(order []int) float64 {
	switch {
	case v.batch != nil:
		value := []float64{math.NaN()}
		v.evaluateBatch([][]int{order}, value)
		return value[0]
	case !v.isConstrained():
		return v.evaluate(order)
	}
	c := v.helpers.Get().(*checker)
	defer v.helpers.Put(c)
	order = c.repaired(order)
	return c.ranked(order, v.evaluate(c.lend(order)))
}

// A checker applies the constraints for one goroutine.
type checker struct {
	*view
	repairer    *precedence.Repairer
	fixed, lent []int
	many        [][]int // repaired orders of a batch
}

func (v *view) newChecker() *checker {
	c := &checker{view: v, fixed: make([]int, v.s.n), lent: make([]int, v.s.n)}
	if v.graph != nil {
		c.repairer = v.graph.NewRepairer()
	}
	return c
}

// repaired returns the order that an order stands for, which is valid until the next call.
func (c *checker) repaired(order []int) []int {
	if c.repairer == nil {
		return order
	}
	c.repairer.Repair(c.fixed, order)
	return c.fixed
}

// lend returns a copy that the user's code may change.
func (c *checker) lend(order []int) []int {
	copy(c.lent, order)
	return c.lent
}

func (c *checker) violation(order []int) float64 {
	if c.constraints.Violation == nil {
		return 0
	}
	violation := c.constraints.Violation(c.lend(order))
	if !(violation >= 0) {
		panic(&panicError{value: fmt.Errorf("the violation is negative or NaN for the order %v; it must be 0 if that is feasible, and else positive", order)})
	}
	return violation
}

// ranked returns the value that the search sees for a repaired order of some value.
func (c *checker) ranked(order []int, value float64) float64 {
	if c.constraints.Violation == nil {
		return value
	}
	violation, sign := c.violation(order), c.s.sign
	cost := rank.Cost(violation, sign*value)
	if cost >= rank.Worst {
		c.mu.Lock()
		defer c.mu.Unlock()
		if c.least.order == nil || cost < c.least.cost {
			c.least = outcome{slices.Clone(order), cost, value, violation}
		}
	}
	return sign * cost
}

// isRanked reports whether a cost is not simply an order's value, or minus that.
func (s *Session) isRanked(cost float64) bool {
	return s.view != nil && s.view.constraints.Violation != nil && cost >= rank.Worst
}

func (v *view) leastRanked() outcome {
	v.mu.Lock()
	defer v.mu.Unlock()
	return v.least
}

// unrank returns the value and the violation of the best order, whose cost is ranked.
func (v *view) unrank(order []int) outcome {
	least := v.leastRanked()
	if slices.Equal(least.order, order) {
		return least
	}
	// Workers or lanes came to another order of this cost first.
	c := v.newChecker()
	return outcome{order: order, value: v.constraints.Free.Evaluate(c.lend(order)), violation: c.violation(order)}
}

// Repair changes an order into the one that it stands for, which keeps the problem's
// precedences. Cost and Report do that by themselves, so an algorithm needs it only
// to move among feasible orders. It reports whether the problem has precedences, and
// is safe for concurrent use.
func (s *Session) Repair(order []int) bool {
	if s.view == nil || s.view.graph == nil {
		return false
	}
	c := s.view.helpers.Get().(*checker)
	defer s.view.helpers.Put(c)
	c.repairer.Repair(order, order)
	return true
}
