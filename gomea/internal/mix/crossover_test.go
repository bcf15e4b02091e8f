package mix

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func sequenceOf[T int | byte](order []T, base T) *sequence {
	s := &newSequences(len(order), 1, true, true)[0]
	for i, item := range order {
		s.order[i], s.position[item-base] = uint16(item-base), uint16(i)
	}
	return s
}

func letters(text string) *sequence { return sequenceOf([]byte(text), 'a') }

// The examples of Guijt et al. (2022), sections 3.2 and 3.3.
func TestWorkedExamples(t *testing.T) {
	const a, b, c, d, e = 0, 1, 2, 3, 4
	p, q, cross := letters("abdce"), letters("edcba"), newCrosser(5)
	check := func(name string, got []uint16, want string) {
		if !slices.Equal(got, letters(want).order) {
			t.Errorf("%s: got %v, want %s", name, got, want)
		}
	}

	got := slices.Clone(p.order)
	cross.differential(got, p, []uint16{d, e}, int(q.position[d])-int(p.position[d]), false)
	check("differential", got, "adbec")

	own := letters("deabc") // d is sent to position 5 and e to 6, so both shift back by one
	got = slices.Clone(own.order)
	cross.differential(got, own, []uint16{d, e}, 4, false)
	check("overflow", got, "abcde")

	got = slices.Clone(p.order)
	cross.reorder(got, p, q, []uint16{a, b, c})
	check("reorder", got, "cbdae")
}

func plainDifferential(own *sequence, items []uint16, shift int, pmx bool) []uint16 {
	n := len(own.order)
	for _, item := range items {
		shift = max(-int(own.position[item]), min(shift, n-1-int(own.position[item])))
	}
	result, taken := slices.Clone(own.order), make([]bool, n)
	for _, item := range items {
		to, from := int(own.position[item])+shift, slices.Index(result, item)
		result[to], result[from], taken[to] = item, result[to], true
	}
	if !pmx {
		others := slices.DeleteFunc(slices.Clone(own.order), func(item uint16) bool { return slices.Contains(items, item) })
		for i := range result {
			if !taken[i] {
				result[i], others = others[0], others[1:]
			}
		}
	}
	return result
}

func plainReorder(own, donor *sequence, items []uint16) []uint16 {
	result := slices.Clone(own.order)
	theirs := slices.DeleteFunc(slices.Clone(donor.order), func(item uint16) bool { return !slices.Contains(items, item) })
	for i, item := range result {
		if slices.Contains(items, item) {
			result[i], theirs = theirs[0], theirs[1:]
		}
	}
	return result
}

func TestCrossoversAgreeWithTheirPlainTwins(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{2, 3, 5, 17, 63, 64, 65, 200} {
		c := newCrosser(n)
		for round := range 3000 {
			own, donor := sequenceOf(r.Perm(n), 0), sequenceOf(r.Perm(n), 0)
			items := sequenceOf(r.Perm(n), 0).order[:1+r.IntN(1+r.IntN(n))]
			got := slices.Clone(own.order)
			var want []uint16
			var first, last int
			var ok bool
			if round%3 == 2 && len(items) > 1 {
				want = plainReorder(own, donor, items)
				first, last, ok = c.reorder(got, own, donor, items)
			} else {
				shift := int(donor.position[items[0]]) - int(own.position[items[0]])
				want = plainDifferential(own, items, shift, round%3 == 1)
				first, last, ok = c.differential(got, own, items, shift, round%3 == 1)
			}
			if !slices.Equal(got, want) || ok == slices.Equal(want, own.order) {
				t.Fatalf("operator %d on %v, set %v: got %v, %v; want %v", round%3, own.order, items, got, ok, want)
			}
			if ok && (!slices.Equal(got[:first], own.order[:first]) || !slices.Equal(got[last+1:], own.order[last+1:])) {
				t.Fatalf("%v and %v differ outside %d..%d", own.order, got, first, last)
			}
		}
	}
}
