package ga

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/permlab/permlab/gomea/baseline/internal/fit"
	"github.com/permlab/permlab/gomea/baseline/internal/pool"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/rng"
	"github.com/permlab/permlab/problems"
)

func inSegment(i, first, last int) bool {
	if first <= last {
		return first <= i && i <= last
	}
	return i >= first || i <= last
}

// plainOX and plainPMX follow the textbook definitions.
func plainOX(keep, fill []uint16, first, last int) []uint16 {
	rest := slices.DeleteFunc(slices.Clone(fill), func(item uint16) bool { return inSegment(slices.Index(keep, item), first, last) })
	child := slices.Clone(keep)
	for i := range child {
		if !inSegment(i, first, last) {
			child[i], rest = rest[0], rest[1:]
		}
	}
	return child
}

func plainPMX(own, donor []uint16, first, last int) []uint16 {
	child := slices.Clone(donor)
	for i, item := range own {
		if inSegment(i, first, last) {
			continue
		}
		for inSegment(slices.Index(donor, item), first, last) {
			item = own[slices.Index(donor, item)]
		}
		child[i] = item
	}
	return child
}

func parents(n int, src *rng.Source) (a, b, c, d []uint16) {
	a, b = make([]uint16, n), make([]uint16, n)
	pool.Shuffle(a, src)
	pool.Shuffle(b, src)
	return a, b, make([]uint16, n), make([]uint16, n)
}

func TestSegmentCrossovers(t *testing.T) {
	src := new(rng.Source(1))
	for n := 1; n <= 9; n++ {
		a, b, c, d := parents(n, src)
		ox, pmx := map[string]float64{}, map[string]float64{}
		for first := range n {
			for last := range n {
				ox[fmt.Sprint(plainOX(a, b, first, last), plainOX(b, a, first, last))]++
				pmx[fmt.Sprint(plainPMX(a, b, first, last), plainPMX(b, a, first, last))]++
			}
		}
		for i, cross := range []Operator[uint16]{OX(), PMX()} {
			fit.Check(t, []map[string]float64{ox, pmx}[i], 4000, func() any { cross(c, d, a, b, src); return fmt.Sprint(c, d) })
		}
	}
}

func TestCXExchangesOneCycle(t *testing.T) {
	a, b, c, d := []uint16{0, 1, 2, 3, 4, 5}, []uint16{2, 4, 5, 3, 1, 0}, make([]uint16, 6), make([]uint16, 6)
	cross, src := CX(), new(rng.Source(1))
	fit.Check(t, map[string]float64{
		"[2 1 5 3 4 0] [0 4 2 3 1 5]": 3, "[0 4 2 3 1 5] [2 1 5 3 4 0]": 2, "[0 1 2 3 4 5] [2 4 5 3 1 0]": 1,
	}, 3000, func() any { cross(c, d, a, b, src); return fmt.Sprint(c, d) })
}

// plainER adds to weights the probability of each way of completing a child.
func plainER(weights map[string]float64, a, b, child []uint16, p float64) {
	n := len(a)
	if len(child) == n {
		weights[fmt.Sprint(child)] += p
		return
	}
	unvisited := slices.DeleteFunc(slices.Clone(a), func(item uint16) bool { return slices.Contains(child, item) })
	open := func(item uint16) []uint16 {
		return slices.DeleteFunc(slices.Clone(unvisited), func(other uint16) bool {
			apart := func(ring []uint16) bool {
				gap := (slices.Index(ring, item) - slices.Index(ring, other) + n) % n
				return gap != 1 && gap != n-1
			}
			return apart(a) && apart(b)
		})
	}
	choices, byDegree := unvisited, map[int][]uint16{}
	for _, item := range open(child[len(child)-1]) {
		byDegree[len(open(item))] = append(byDegree[len(open(item))], item)
	}
	if len(byDegree) > 0 {
		choices = byDegree[slices.Min(slices.Collect(maps.Keys(byDegree)))]
	}
	for _, item := range choices {
		plainER(weights, a, b, append(slices.Clone(child), item), p/float64(len(choices)))
	}
}

func TestERFollowsItsDefinition(t *testing.T) {
	cross, src := ER(), new(rng.Source(1))
	for n := 1; n <= 12; n++ {
		a, b, c, d := parents(n, src)
		weights := map[string]float64{}
		plainER(weights, a, b, a[:1], 0.5)
		plainER(weights, a, b, b[:1], 0.5)
		for _, child := range [][]uint16{c, d} {
			fit.Check(t, weights, 10000, func() any { cross(c, d, a, b, src); return child })
		}
	}
}

func TestUniformSwapsKeysIndependently(t *testing.T) {
	a, b, c, d, src := make([]uint32, 72), make([]uint32, 72), make([]uint32, 72), make([]uint32, 72), new(rng.Source(1))
	for i := range a {
		a[i], b[i] = uint32(2*i), uint32(2*i+1)
	}
	weights := map[string]float64{}
	for pattern := range 32 {
		weights[fmt.Sprint(pattern)] = 1
	}
	fit.Check(t, weights, 5000, func() any {
		Uniform(c, d, a, b, src)
		for i := range c {
			if c[i]/2 != uint32(i) || c[i]^d[i] != 1 {
				t.Fatalf("the children are %v and %v", c, d)
			}
		}
		return c[0]&1 | c[3]&1<<1 | c[4]&1<<2 | c[63]&1<<3 | c[64]&1<<4
	})
}

func TestPatience(t *testing.T) {
	for size, want := range map[int]int{10: 30, 16: 34, 100: 50, 1000: 70, 1024: 70, 1 << 19: 124} {
		if got := patience(size); got != want {
			t.Errorf("%d members wait %d generations, not %d", size, got, want)
		}
	}
}

type searchFunc func(s *search.Session)

func (f searchFunc) Search(s *search.Session) error { f(s); return nil }

func TestBestTwoOfFourStay(t *testing.T) {
	run := func(s *search.Session) {
		for code := range 81 {
			costs := []float64{float64(code % 3), float64(code / 3 % 3), float64(code / 9 % 3), float64(code / 27)}
			// A row holds its member's place in costs.
			e, made := &engine[uint16]{s: s, src: new(rng.Source(code))}, uint16(0)
			e.children[0], e.children[1] = []uint16{0}, []uint16{0}
			e.random = func(row []uint16) { row[0], made = made, made+1 }
			e.cross = func(c, d, _, _ []uint16, _ *rng.Source) { c[0], d[0] = 2, 3 }
			e.costs = func(int) []float64 { return costs[e.children[0][0]:][:2] }
			p := e.start(2).(*population[uint16])
			p.Step()
			ranked := []uint16{0, 1, 2, 3} // parents win ties
			slices.SortStableFunc(ranked, func(i, j uint16) int { return int(costs[i] - costs[j]) })
			for k, got := range slices.SortedFunc(slices.Values([]uint16{p.members.Row(0)[0], p.members.Row(1)[0]}),
				func(i, j uint16) int { return slices.Index(ranked, i) - slices.Index(ranked, j) }) {
				if costs[got] != costs[ranked[k]] || got/2 != ranked[k]/2 {
					t.Errorf("with the costs %v, member %d stays and not %d", costs, got, ranked[k])
				}
			}
		}
	}
	flat := problems.Func("flat", 1, func([]int) float64 { return 0 })
	if _, err := search.Solve(t.Context(), flat, searchFunc(run), search.Options{NoSnapshots: true}); err != nil {
		t.Fatal(err)
	}
}
