package problems_test

import (
	"math"
	"testing"

	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/flowshop"
)

type (
	silent               struct{ *flowshop.Problem }
	byValue              struct{ *flowshop.Problem }
	byPointer            struct{ *flowshop.Problem }
	outer                struct{ byValue }
	generic[T any]       struct{ *flowshop.Problem }
	genericSilent[T any] struct{ *flowshop.Problem }
	overSteps            struct{ problems.Steps[int] }
	overAny              struct{ problems.Problem }
)

func (p byValue) Machines() int    { return p.Problem.Machines() }
func (p *byPointer) Machines() int { return p.Problem.Machines() }
func (generic[T]) Machines() int   { return 5 }

func TestAnEmbeddingTypeHasTheAbilitiesThatItDeclares(t *testing.T) {
	shop, err := flowshop.Taillard(1, flowshop.Makespan)
	if err != nil {
		t.Fatal(err)
	}
	for want, list := range map[bool][]problems.Problem{
		true:  {byValue{shop}, &byValue{shop}, &byPointer{shop}, generic[string]{shop}},
		false: {silent{shop}, &silent{shop}, outer{byValue{shop}}, genericSilent[int]{shop}, overSteps{}},
	} {
		for _, p := range list {
			_, isShop := problems.As[problems.Shop](p)
			_, hasCursor := problems.As[problems.Incremental](p)
			if isShop != want || hasCursor {
				t.Errorf("%T: a shop %v, with a cursor %v", p, isShop, hasCursor)
			}
		}
	}
}

func TestConstraintsCombineAndAreNeverLost(t *testing.T) {
	first := problems.Func("first", 3, func(order []int) float64 { return float64(order[0]) })
	constant := func(v float64) func([]int) float64 { return func([]int) float64 { return v } }
	p := problems.Constrain(problems.Precede(problems.Constrain(first, constant(2)), [][2]int{{2, 1}}), constant(3))
	for _, p := range []problems.Problem{p, problems.Maximize(p), overAny{p}, problems.Maximize(&overAny{p})} {
		if c := problems.ConstraintsOf(p); len(c.Pairs) != 1 || c.Violation(nil) != 5 || p.Evaluate([]int{2, 1, 0}) != 2 {
			t.Errorf("%T has %+v", p, c)
		}
	}
	broken := []int{1, 2, 0}
	if low, high := p.Evaluate(broken), problems.Maximize(p).Evaluate(broken); !math.IsInf(low, 1) || !math.IsInf(high, -1) {
		t.Errorf("an order that breaks a pair has %v, and maximised %v", low, high)
	}
}
