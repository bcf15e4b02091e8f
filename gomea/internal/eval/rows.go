package eval

import (
	"math"
	"slices"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/cpu"
	"github.com/permlab/permlab/internal/lanes"
)

// Widen copies a compact order to dst, which may be nil, and returns the copy.
func Widen(dst []int, order []uint16) []int {
	dst = slices.Grow(dst[:0], len(order))[:len(order)]
	for i, item := range order {
		dst[i] = int(item)
	}
	return dst
}

// Narrow copies an order to its compact form.
func Narrow(dst []uint16, order []int) {
	for i, item := range order {
		dst[i] = uint16(item)
	}
}

// A meter counts the lanes of a batch as if each had gone through Cost in turn.
type meter struct {
	s             *search.Session
	sign          float64
	evaluate      lanes.Evaluator // nil without a vector kernel
	order         []int
	values, costs [lanes.Width]float64
}

func newMeter(s *search.Session) meter {
	return meter{s: s, sign: Sign(s), evaluate: BatchEvaluator(s), order: make([]int, s.Len())}
}

// batch returns the lanes' costs. Only a lane that beats the run's best is read.
func (m *meter) batch(b *lanes.Batch) []float64 {
	s, costs := m.s, m.costs[:b.Count]
	paid, counted := int(min(int64(b.Count), s.Remaining())), 0
	if s.Done() {
		paid = 0
	}
	m.evaluate(b, &m.values)
	order, best := s.Best()
	if order == nil {
		best = math.NaN()
	}
	for lane := 0; lane < paid; lane++ {
		cost := m.sign * m.values[lane]
		if costs[lane] = cost; cost >= best {
			continue
		}
		if math.IsNaN(cost) {
			costs[lane] = math.Inf(1)
			continue
		}
		s.Count(int64(lane + 1 - counted))
		b.Get(lane, m.order)
		s.Report(m.order, m.values[lane])
		if best, counted = cost, lane+1; s.Done() {
			paid = counted
		}
	}
	s.Count(int64(paid - counted))
	for lane := paid; lane < len(costs); lane++ {
		costs[lane] = math.Inf(1)
	}
	return costs
}

// Rows evaluates up to [lanes.Width] compact orders that are built in place.
type Rows struct {
	meter
	transposer *lanes.Transposer
}

// NewRows returns rows for a session. Each starts as the identity.
func NewRows(s *search.Session) *Rows {
	r := &Rows{newMeter(s), lanes.NewTransposer(s.Len())}
	for lane := range lanes.Width {
		for i := range s.Len() {
			r.Order(lane)[i] = uint16(i)
		}
	}
	return r
}

// Order returns the place for a lane's order, which Costs leaves as it is.
func (r *Rows) Order(lane int) []uint16 { return r.transposer.Order(lane) }

// Costs returns what Cost would for each of the first count orders in turn. The
// result is valid until the next call.
func (r *Rows) Costs(count int) []float64 {
	if r.evaluate != nil && count >= 4 {
		return r.batch(r.transposer.Batch(count))
	}
	for lane := range count {
		r.costs[lane] = r.s.Cost(Widen(r.order, r.Order(lane)))
	}
	return r.costs[:count]
}

// Keys evaluates up to [lanes.Width] vectors of random keys that are built in
// place. The low [lanes.ItemBits] of a key are its item, and the order is that of
// ascending keys.
type Keys struct {
	meter
	rows   []uint32
	sorter *lanes.Sorter // nil without a vector path
	sorted []uint32
	starts []uint16
}

// NewKeys returns rows of keys for a session.
func NewKeys(s *search.Session) *Keys {
	n := s.Len()
	k := &Keys{
		meter: newMeter(s), rows: lanes.NewKeyRows(n, lanes.Width),
		sorted: make([]uint32, n), starts: make([]uint16, 2<<lanes.ItemBits(n)),
	}
	if cpu.Active() != cpu.Off {
		k.sorter = lanes.NewSorter(n)
		for lane := range k.sorter.Trials {
			row := &k.Row(lane)[0]
			k.sorter.Trials[lane] = lanes.Trial{Own: row, Donor: row}
		}
	}
	return k
}

// Row returns the place for a lane's keys. The padding after the first Len keys
// must keep its value.
func (k *Keys) Row(lane int) []uint32 {
	stride := lanes.KeyStride(len(k.order))
	return k.rows[lane*stride:][:stride]
}

// Costs returns what Cost would for each of the first count rows in turn, at least
// one. The result is valid until the next call.
func (k *Keys) Costs(count int) []float64 {
	if k.sorter != nil && k.evaluate != nil {
		return k.batch(k.sorter.Sort(count))
	}
	k.Orders(count, func(lane int, order []int) { k.costs[lane] = k.s.Cost(order) })
	return k.costs[:count]
}

// Orders decodes the first count rows, at least one, and lends each order to use.
func (k *Keys) Orders(count int, use func(lane int, order []int)) {
	if k.sorter == nil {
		for lane := range count {
			use(lane, k.Decode(k.order, k.Row(lane)))
		}
		return
	}
	b := k.sorter.Sort(count)
	for lane := range count {
		b.Get(lane, k.order)
		use(lane, k.order)
	}
}

// Decode writes the order of any row of keys to dst, which may be nil, and returns
// it. It is the plain twin of the sorting network, and O(n) on well-spread keys.
func (k *Keys) Decode(dst []int, keys []uint32) []int {
	sorted, starts := k.sorted, k.starts
	keys, itemBits := keys[:len(sorted)], lanes.ItemBits(len(sorted))
	shift := uint(31-itemBits) & 31
	clear(starts)
	for _, key := range keys {
		starts[key>>shift]++
	}
	var next, fullest uint16
	for bucket, size := range starts {
		starts[bucket], next, fullest = next, next+size, max(fullest, size)
	}
	for _, key := range keys {
		sorted[starts[key>>shift]] = key
		starts[key>>shift]++
	}
	if fullest > 32 {
		slices.Sort(sorted)
	}
	for i := 1; i < len(sorted); i++ {
		for j := i; j > 0 && sorted[j] < sorted[j-1]; j-- {
			sorted[j], sorted[j-1] = sorted[j-1], sorted[j]
		}
	}
	dst = slices.Grow(dst[:0], len(sorted))[:len(sorted)]
	mask := uint32(1)<<itemBits - 1
	for i, key := range sorted {
		dst[i] = int(key & mask)
	}
	return dst
}
