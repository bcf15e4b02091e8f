package algebra

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/permlab/permlab/gomea/baseline/internal/fit"
	"github.com/permlab/permlab/gomea/baseline/internal/pool"
	"github.com/permlab/permlab/internal/rng"
)

// A calculator gives the operations results of their own.
type calculator struct {
	*Space
	src *rng.Source
}

func newCalculator(n, repeats int) calculator {
	return calculator{New(n, repeats, func() bool { return false }), new(rng.Source(n))}
}

func (c calculator) result(write func(dst []uint16)) []uint16 {
	dst := make([]uint16, len(c.symbol))
	write(dst)
	return dst
}

func (c calculator) move() []uint16 { return c.result(func(d []uint16) { pool.Shuffle(d, c.src) }) }

func (c calculator) point() []uint16 {
	return c.result(func(d []uint16) { pool.Shuffle(d, c.src); c.Normalize(d) })
}

func (c calculator) sum(x, move []uint16) []uint16 {
	return c.result(func(d []uint16) { c.Sum(d, x, move) })
}

func (c calculator) minus(x, y []uint16) []uint16 {
	return c.result(func(d []uint16) { c.Difference(d, x, y) })
}

func (c calculator) times(f float64, move []uint16) []uint16 {
	return c.result(func(d []uint16) { c.Scale(d, f, move, c.src) })
}

func (c calculator) symbols(x []uint16) string {
	return fmt.Sprint(c.result(func(d []uint16) {
		for i, item := range x {
			d[i] = item / uint16(c.repeats)
		}
	}))
}

func TestLaws(t *testing.T) {
	for _, size := range [][2]int{{1, 1}, {2, 1}, {3, 3}, {7, 1}, {12, 3}, {70, 1}, {100, 10}, {600, 2}} {
		c, plain := newCalculator(size[0], size[1]), newCalculator(size[0], 1)
		for range 2000/size[0] + 1 {
			x, y, a, b, f := c.point(), c.point(), c.move(), c.move(), c.src.Float64()
			whole := c.minus(y, x)
			part, length := c.times(f, whole), c.Length(whole)
			between, steps := c.sum(x, part), int(math.Ceil(f*float64(length)))
			for law, holds := range map[string]bool{
				"x ⊞ (y ⊟ x) = y":               slices.Equal(c.sum(x, whole), y),
				"x ⊟ x is the identity":         slices.IsSorted(c.minus(x, x)),
				"(x ⊞ a) ⊞ b = x ⊞ a∘b":         slices.Equal(c.sum(c.sum(x, a), b), c.sum(x, plain.sum(a, b))),
				"x ⊟ y is the inverse of y ⊟ x": slices.IsSorted(plain.sum(whole, c.minus(x, y))),
				"1 ⊙ a = a":                     slices.Equal(c.times(1, a), a),
				"0 ⊙ a is the identity":         slices.IsSorted(c.times(0, a)),
				"|f ⊙ a| = ceil(f·|a|)":         c.Length(part) == steps,
				"f ⊙ a starts a shortest way":   c.Length(c.minus(between, x)) == steps && c.Length(c.minus(y, between)) == length-steps,
			} {
				if !holds {
					t.Fatalf("%s fails for x = %v, y = %v, a = %v, b = %v, f = %v", law, x, y, a, b, f)
				}
			}
		}
	}
}

// The distances come from a breadth-first search over adjacent swaps of symbols.
func TestDifferenceIsShortest(t *testing.T) {
	c := newCalculator(6, 2)
	start := c.point()
	distance := map[string]int{c.symbols(start): 0}
	for queue := [][]uint16{start}; len(queue) > 0; queue = queue[1:] {
		x := queue[0]
		point := slices.Clone(x)
		if c.Normalize(point); c.Length(c.minus(point, start)) != distance[c.symbols(x)] {
			t.Fatalf("%v is %d swaps from %v", x, distance[c.symbols(x)], start)
		}
		for i := range 5 {
			y := slices.Clone(x)
			y[i], y[i+1] = y[i+1], y[i]
			if _, seen := distance[c.symbols(y)]; !seen {
				distance[c.symbols(y)], queue = distance[c.symbols(x)]+1, append(queue, y)
			}
		}
	}
	if len(distance) != 90 {
		t.Fatalf("there are %d strings, not 6!/2³", len(distance))
	}
}

func TestScalePicksSwapsUniformly(t *testing.T) {
	c, move, weights := newCalculator(6, 1), []uint16{4, 2, 5, 1, 3, 0}, map[string]float64{}
	var walk func(at []uint16, left int, p float64)
	walk = func(at []uint16, left int, p float64) {
		if left == 0 {
			weights[fmt.Sprint(at)] += p
			return
		}
		var nearer [][]uint16
		for i := range 5 {
			if slices.Index(move, at[i]) > slices.Index(move, at[i+1]) {
				next := slices.Clone(at)
				next[i], next[i+1] = at[i+1], at[i]
				nearer = append(nearer, next)
			}
		}
		for _, next := range nearer {
			walk(next, left-1, p/float64(len(nearer)))
		}
	}
	walk([]uint16{0, 1, 2, 3, 4, 5}, 6, 1) // the move has 11 inversions
	fit.Check(t, weights, 20000, func() any { return c.times(0.5, move) })
}

func TestGOX(t *testing.T) {
	for _, test := range []struct {
		repeats, start, length int
		receiver, donor, want  []uint16
	}{
		{1, 1, 3, []uint16{0, 1, 2, 3, 4, 5}, []uint16{2, 3, 0, 5, 1, 4}, []uint16{1, 2, 3, 0, 5, 4}},
		{1, 3, 3, []uint16{0, 1, 2, 3, 4, 5}, []uint16{2, 3, 0, 5, 1, 4}, []uint16{0, 2, 3, 5, 1, 4}},
		{1, 4, 3, []uint16{0, 1, 2, 3, 4, 5}, []uint16{2, 3, 0, 5, 1, 4}, []uint16{2, 0, 3, 5, 1, 4}}, // wraps
		// A A B B C C takes the second C and the first A of C B C A A B, and becomes A B B C C A.
		{2, 2, 2, []uint16{0, 1, 2, 3, 4, 5}, []uint16{4, 2, 5, 0, 1, 3}, []uint16{0, 2, 3, 4, 5, 1}},
	} {
		c := newCalculator(6, test.repeats)
		if got := c.result(func(d []uint16) { c.implant(d, test.receiver, test.donor, test.start, test.length) }); !slices.Equal(got, test.want) {
			t.Errorf("%+v gives %v", test, got)
		}
	}
	c, weights := newCalculator(12, 2), map[string]float64{}
	receiver, donor := c.point(), c.point()
	for start := range 12 {
		for length := 4; length <= 6; length++ {
			weights[fmt.Sprint(c.result(func(d []uint16) { c.implant(d, receiver, donor, start, length) }))]++
		}
	}
	fit.Check(t, weights, 5000, func() any { return c.result(func(d []uint16) { c.GOX(d, receiver, donor, c.src) }) })
}
