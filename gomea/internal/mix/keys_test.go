package mix

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/permlab/permlab/gomea/internal/learn"
	"github.com/permlab/permlab/internal/rng"
)

// With 5 bits for 30 numbers, equal draws are certain and the top is crowded.
func TestEncodingKeepsTheOrderDespiteTies(t *testing.T) {
	r, src := rand.New(rand.NewPCG(1, 1)), rng.Source(1)
	for _, itemBits := range []int{5, 27} {
		c, keys := newCodec[uint32](30, 32, itemBits), make([]uint32, 30)
		for range 200 {
			order := sequenceOf(r.Perm(30), 0).order
			c.encode(keys, make([]uint32, 30), order, &src)
			for i, key := range keys {
				if uint16(key&c.mask) != order[i] || i > 0 && key>>itemBits <= keys[i-1]>>itemBits {
					t.Fatalf("%x does not encode %v", keys, order)
				}
			}
		}
	}
}

// Section 3.3 of Bosman et al. (2016): 0.1, 0.2, 0.3 become 0.9, 0.925, 0.95 in
// the interval from 0.9 to 0.95, which is one of 20.
func TestRescalingFollowsThePaper(t *testing.T) {
	c, got, fractions := newCodec[uint32](20, 32, 5), make([]uint32, 3), make([]float32, 3)
	keys := []uint32{(1<<27)/10<<5 | 7, (2<<27)/10<<5 | 3, (3<<27)/10<<5 | 11}
	var hits [20]int
	for index := range 20000 {
		c.rescale(got, keys, &task{src: 9}, index)
		c.fractions(fractions, got)
		interval := int(fractions[1] * 20)
		hits[interval]++
		for i, f := range fractions {
			if d := f - (float32(interval)+float32(i)/2)/20; d > 1e-6 || d < -1e-6 || got[i]&c.mask != keys[i]&c.mask {
				t.Fatalf("got %v", fractions)
			}
		}
	}
	if slices.Min(hits[:]) < 870 || slices.Max(hits[:]) > 1130 {
		t.Errorf("the intervals were drawn %v times", hits)
	}
}

func TestPlansAreUniform(t *testing.T) {
	template := templates(nil, learn.Univariate(3).Sets, copyKeys)
	counts, plan := map[[3]int32]int{}, &task{src: 3}
	rescaled := 0
	for range 24000 {
		plan.shuffle(template, 4)
		counts[[3]int32{plan.steps[0].Lo, plan.steps[1].Lo, plan.steps[1].donor}]++
		rescaled += bit(plan.steps[2].draw < rescaleShare)
	}
	for outcome, count := range counts {
		if len(counts) != 24 || count < 870 || count > 1130 {
			t.Errorf("%v came %d times among %d outcomes", outcome, count, len(counts))
		}
	}
	if rescaled < 2200 || rescaled > 2600 {
		t.Errorf("%d of 24000 steps rescale", rescaled)
	}
}
