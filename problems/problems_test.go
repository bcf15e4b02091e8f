package problems_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/permlab/permlab/problems"
)

func ExampleFunc() {
	due := []float64{3, 1, 2}
	lateness := problems.Func("lateness", len(due), func(order []int) (sum float64) {
		for position, job := range order {
			sum += max(0, float64(position+1)-due[job])
		}
		return sum
	})
	fmt.Println(lateness.Evaluate([]int{0, 1, 2}), lateness.Evaluate([]int{1, 2, 0}))
	// Output: 2 0
}

func TestKendallTauAgainstBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for n := 2; n < 40; n++ {
		a, b, discordant := r.Perm(n), r.Perm(n), 0
		for i := range a {
			for j := range i {
				if slices.Index(b, a[j]) > slices.Index(b, a[i]) {
					discordant++
				}
			}
		}
		if got, want := problems.KendallTau(a, b), float64(discordant)/float64(n*(n-1)/2); got != want {
			t.Errorf("KendallTau(%v, %v) = %v, want %v", a, b, got, want)
		}
	}
}

func TestCheckOrderNamesTheFault(t *testing.T) {
	for want, order := range map[string][]int{"has 2 items": {0, 1}, "item 3 at position 2": {1, 2, 3}, "item 1 twice": {1, 1, 0}, "item -1": {-1, 0, 1}} {
		if err := problems.CheckOrder(order, 3); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", order, err, want)
		}
	}
}

// able stands for a built-in problem.
type able struct{ up bool }

func (*able) Len() int                   { return 3 }
func (*able) Evaluate([]int) float64     { return 1 }
func (a *able) Maximized() bool          { return a.up }
func (*able) NewCursor() problems.Cursor { return nil }
func (*able) Describe() problems.Info {
	return problems.Info{Name: "able", Digest: "abc", References: []problems.Reference{{Name: "best known", Value: 1}}}
}

type penalised struct{ *able }

func (penalised) Evaluate([]int) float64 { return 2 }

// A type that embeds a problem to change its objective must not be solved with the
// embedded problem's cursor, nor be stored under its digest.
func TestEmbeddingInheritsOnlyTheDirection(t *testing.T) {
	if _, ok := problems.As[problems.Incremental](&able{}); !ok {
		t.Error("the problem's own ability was refused")
	}
	for _, p := range []problems.Problem{penalised{&able{true}}, &penalised{&able{true}}} {
		if _, ok := problems.As[problems.Incremental](p); ok {
			t.Error("the cursor was inherited")
		}
		if info := problems.Describe(p); info.Name != "penalised" || info.Digest != "" || info.References != nil || !info.Maximized {
			t.Errorf("got %+v", info)
		}
	}
}

func TestMaximizeDropsWhatAssumesMinimising(t *testing.T) {
	for _, up := range []bool{false, true} {
		wrapped := problems.Maximize(&able{up})
		p, err := problems.Resolve(wrapped)
		if err != nil {
			t.Fatal(err)
		}
		_, incremental := problems.As[problems.Incremental](p)
		info := problems.Describe(wrapped)
		if !info.Maximized || !problems.IsMaximized(p) || incremental != up || info.Digest == "abc" != up || info.References != nil != up {
			t.Errorf("maximised already: %v; got %+v, incremental: %v", up, info, incremental)
		}
	}
}

func TestResolveRefusesUnusableProblems(t *testing.T) {
	zero := func([]int) float64 { return 0 }
	for want, p := range map[string]problems.Problem{
		"no problem":  nil,
		"is nil":      problems.Maximize(problems.Func("f", 3, nil)),
		"has 0 items": problems.Func("f", 0, zero),
		"and 20000":   problems.Func("f", problems.MaxItems+1, zero),
	} {
		if _, err := problems.Resolve(p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
