package problems_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/problemtest"
)

type walk struct {
	last, placed int
	clock        float64
}

// stepProblems returns steps of every awkward kind, on n items.
func stepProblems(n int) (all []problems.Problem) {
	r := rand.New(rand.NewPCG(uint64(n), 1))
	table := make([]float64, (n+1)*n)
	for i := range table {
		table[i] = float64(r.IntN(100))
	}
	add := func(name string, neverNegative bool, cost func(s *walk, item int, distance float64) float64) {
		p := problems.Steps[walk]{Name: name, Items: n, NeverNegative: neverNegative, Step: func(s *walk, item int) float64 {
			c := cost(s, item, table[s.last*n+item])
			s.last = item + 1
			return c
		}}
		all = append(all, p, problems.Maximize(p))
		p.Name, p.End = name+" with an end", func(s *walk) float64 { s.last *= 7; return float64(s.last % 50) }
		p.Guide = func(_ *walk, left []int) float64 { return float64(len(left) * left[0]) }
		all = append(all, &p)
	}
	add("whole", true, func(_ *walk, _ int, d float64) float64 { return d })
	add("fractions", true, func(_ *walk, _ int, d float64) float64 { return d / 7 })
	add("huge", true, func(_ *walk, item int, d float64) float64 { return d * math.Pow(9, float64(item%20)) })
	add("negative", false, func(_ *walk, _ int, d float64) float64 { return d - 60 })
	add("rarely negative", false, func(s *walk, item int, d float64) float64 {
		if s.last == n && item == 0 {
			return -5000
		}
		return d
	})
	add("forbidden", true, func(_ *walk, _ int, d float64) float64 {
		if d > 85 {
			return math.Inf(1)
		}
		return d
	})
	add("never rejoins", true, func(s *walk, _ int, d float64) float64 { s.clock += d / 3; return max(0, s.clock-40) })
	// A guess steps past the last position here.
	add("by position", true, func(s *walk, item int, _ float64) float64 { s.placed++; return table[:n*n][(s.placed-1)*n+item] })
	return all
}

func nameOf(p problems.Problem) string {
	return fmt.Sprint(problems.Describe(p).Name, " ", p.Len(), " ", problems.IsMaximized(p))
}

func TestStepsKeepEveryContract(t *testing.T) {
	for _, n := range []int{1, 2, 3, 12, 70} {
		for _, p := range stepProblems(n) {
			if _, ok := problems.As[problems.Incremental](p); !ok {
				t.Fatalf("%s has no cursor", nameOf(p))
			}
			if err := problemtest.Check(p); err != nil {
				t.Errorf("%s: %v", nameOf(p), err)
			}
		}
	}
}

// tally is a budget of some evaluations.
type tally int64

func (b *tally) Spend(n int64) bool  { *b -= tally(n); return *b >= 0 }
func (*tally) Report([]int, float64) {}
func (b *tally) Done() bool          { return *b < 0 }

func TestStepSearchesFindWhatBruteForceDoes(t *testing.T) {
	const n = 7
	pairs := [][2]int{{4, 1}, {1, 0}, {6, 2}}
	violation := func(order []int) float64 { return float64(max(0, 3-slices.Index(order, 5))) }
	for _, p := range stepProblems(n) {
		for _, c := range []problems.Constraints{{}, {Pairs: pairs}, {Pairs: pairs, Violation: violation}} {
			sign, kept := 1.0, problems.Precede(p, c.Pairs)
			if problems.IsMaximized(p) {
				sign = -1
			}
			want, start := math.Inf(1), []int{3, 5, 4, 1, 0, 6, 2}
			for _, order := range combin.Permutations(n, n) {
				if c.Violation == nil || c.Violation(order) == 0 {
					want = min(want, sign*kept.Evaluate(order))
				}
			}
			if math.IsInf(want, 0) {
				continue
			}
			keeper, _ := problems.As[problems.ConstraintKeeper](p)
			improver, builder := keeper.Keeping(c)
			value := improver.NewImprover(rand.New(rand.NewPCG(1, 1)))(new(tally(200_000)), start, p.Evaluate(start))
			if sign*value != want || kept.Evaluate(start) != value {
				t.Errorf("%s, %v: annealing gave %v for %v, want %v", nameOf(p), c.Pairs, value, start, sign*want)
			}
			if c.Violation != nil {
				continue
			}
			for effort, optimal := 0, false; !optimal; effort++ {
				var order []int
				if order, _, optimal = builder.Build(new(tally(1e9)), effort, sign*math.Inf(1)); optimal && sign*kept.Evaluate(order) != want {
					t.Errorf("%s, %v: the beam proved %v, want the value %v", nameOf(p), c.Pairs, order, sign*want)
				}
			}
		}
	}
}

func TestTheCursorSavesSteps(t *testing.T) {
	const n = 100
	steps := 0
	line := problems.Steps[int]{Items: n, Step: func(last *int, item int) float64 {
		steps++
		distance := math.Abs(float64(item - *last))
		*last = item
		return distance
	}}
	moved, reversed := slices.Concat([]int{0, 90}, problems.Identity(n)[1:90], problems.Identity(n)[91:]), problems.Identity(n)
	slices.Reverse(reversed)
	count := func(order []int, first, last int) int {
		incremental, _ := problems.As[problems.Incremental](line)
		cursor := incremental.NewCursor()
		limit := cursor.Reset(problems.Identity(n))
		steps = 0
		cursor.Try(order, first, last, limit)
		return steps
	}
	if got := count(moved, 1, 90); got != 3 {
		t.Errorf("moving one item took %d steps, and has three new neighbours", got)
	}
	if line.NeverNegative = true; count(reversed, 0, n-1) != 2 {
		t.Errorf("a hopeless order took %d steps", steps)
	}
}

func TestMistakesAreNamed(t *testing.T) {
	flat := problems.Steps[int]{Name: "mine", Items: 4, Labels: []string{"cut", "weld", "paint", "ship"}, Step: func(*int, int) float64 { return 0 }}
	for want, p := range map[string]problems.Problem{
		"Step of":                       problems.Steps[int]{Items: 3},
		"1 Labels for 4":                problems.Steps[int]{Items: 4, Step: flat.Step, Labels: []string{"a"}},
		"weld before paint before weld": problems.Precede(flat, [][2]int{{0, 1}, {1, 2}, {2, 1}, {2, 3}}),
		"ship before ship":              problems.Precede(flat, [][2]int{{3, 3}}),
		"cycle, so no order keeps them: cut before": problems.Precede(problems.Precede(flat, [][2]int{{0, 1}}), [][2]int{{1, 0}}),
		"[0 4], but the items are 0 to 3":           problems.Precede(flat, [][2]int{{0, 4}}),
		"violation is nil":                          problems.Constrain(flat, nil),
		"no problem":                                problems.Precede(nil, nil),
	} {
		if _, err := problems.Resolve(p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
