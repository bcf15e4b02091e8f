package mallows

import (
	"cmp"
	"math"
	"slices"

	"github.com/permlab/permlab/gomea/baseline/internal/pool"
	"github.com/permlab/permlab/internal/portable"
	"github.com/permlab/permlab/internal/rng"
)

// A model is the generalised Mallows distribution under Kendall's distance. Name the
// items by their place in the consensus, and let V(j) count the larger names before
// name j. The V(j) are independent, and Pr(V(j) = r) is proportional to exp(-θ(j)·r)
// for r from 0 to n-j-1.
type model struct {
	consensus []uint16
	stages    []stage // for each name but the last
	leastQ    float64 // exp(-θ) at the cap on θ

	sums  []int64
	names []uint16
	tally pool.Tally
}

// A stage is the distribution of one V(j).
type stage struct {
	zero  uint64  // a lot below this gives 0
	mass  float64 // 1 - exp(-θ)^(number of values)
	scale float64 // -1/θ, or 0 for the uniform distribution
}

func newModel(n int, maxTheta float64) *model {
	return &model{
		consensus: make([]uint16, n), stages: make([]stage, n-1), leastQ: portable.Exp(-maxTheta),
		sums: make([]int64, n), names: make([]uint16, n), tally: pool.NewTally(n),
	}
}

// learn fits the model to a pool: the consensus by Borda's rule, with ties by item,
// and each θ by maximum likelihood. It leaves off once done returns true.
func (m *model) learn(p *pool.Orders, done func() bool) {
	size := len(p.Costs)
	clear(m.sums)
	for i := 0; i < size && !done(); i++ {
		for position, item := range p.Row(i) {
			m.sums[item] += int64(position)
		}
	}
	for item := range m.consensus {
		m.consensus[item] = uint16(item)
	}
	slices.SortFunc(m.consensus, func(a, b uint16) int { return cmp.Or(cmp.Compare(m.sums[a], m.sums[b]), cmp.Compare(a, b)) })
	for name, item := range m.consensus {
		m.names[item] = uint16(name)
	}
	clear(m.sums)
	for i := 0; i < size && !done(); i++ {
		clear(m.tally)
		for _, item := range p.Row(i) {
			m.sums[m.names[item]] += int64(m.tally.Add(m.names[item]))
		}
	}
	for j := range m.stages {
		values := len(m.consensus) - j
		m.stages[j] = newStage(solve(float64(m.sums[j])/float64(size), values, m.leastQ), values)
	}
}

// flat is the q above which a stage is taken as uniform. The paper finds θ to 1e-4.
const flat = 1 - 1e-5

// solve returns the q = exp(-θ), from least to 1, at which a stage with that many
// values has the given mean.
func solve(mean float64, values int, least float64) float64 {
	below := func(q float64) bool {
		all := power(q, values)
		return q/(1-q)-float64(float64(values)*all)/(1-all) < mean
	}
	// Without its upper end, the distribution would have the mean at mean/(1+mean).
	lo, hi := max(least, mean/(1+mean)), float64(flat)
	switch {
	case lo >= flat || 2*mean >= float64(values-1):
		return 1
	case power(lo, values) < 1e-12 || !below(lo):
		return lo
	}
	for hi-lo > 1e-6*lo {
		if middle := (lo + hi) / 2; below(middle) {
			lo = middle
		} else {
			hi = middle
		}
	}
	return lo
}

// power returns q to the k, or 0 if that is far too small to matter.
func power(q float64, k int) float64 {
	product := 1.0
	for ; k > 0; k, q = k/2, float64(q*q) {
		if q < 1e-30 {
			return 0
		}
		if k%2 == 1 {
			product = float64(product * q)
		}
	}
	return product
}

const lotBits = 53

func newStage(q float64, values int) stage {
	if q >= flat {
		return stage{}
	}
	mass := 1 - power(q, values)
	return stage{zero: uint64((1 - q) / mass * (1 << lotBits)), mass: mass, scale: 1 / quickLog(q)}
}

// sample writes an order, in O(n + its distance from the consensus).
func (m *model) sample(order []uint16, src *rng.Source) {
	local := *src
	copy(order, m.consensus)
	for j := len(m.stages) - 1; j >= 0; j-- {
		stage, lot := &m.stages[j], local.Uint64()>>(64-lotBits)
		if lot < stage.zero {
			continue
		}
		// The order after j is final but for the items still to be put into it.
		rest, u := order[j:], float64(float64(int64(lot))*(1.0/(1<<lotBits)))
		v := float64(len(rest)) * u
		if stage.scale != 0 {
			v = stage.scale * quickLog(1-float64(u*stage.mass))
		}
		item, to := rest[0], min(int(v), len(rest)-1)
		copy(rest[:to], rest[1:])
		rest[to] = item
	}
	*src = local
}

// logs has, for the middle c of each 256th of [1, 2), 1/c and ln c.
var logs = func() (table [256]struct{ inverse, log float64 }) {
	for i := range table {
		c := float64(513+2*i) / 512
		table[i].inverse, table[i].log = 1/c, portable.Log(c)
	}
	return table
}()

// quickLog is [portable.Log] to within 1e-11, for a positive normal number. Sampling
// needs one for each displaced item.
func quickLog(x float64) float64 {
	b := math.Float64bits(x)
	near := &logs[uint8(b>>44)]
	r := float64(math.Float64frombits(b&(1<<52-1)|1023<<52)*near.inverse) - 1
	series := r + float64(float64(r*r)*(float64(r*(1.0/3))-0.5))
	return float64(float64(int64(b>>52)-1023)*math.Ln2) + near.log + series
}
