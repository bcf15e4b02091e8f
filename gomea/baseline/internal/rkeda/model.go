package rkeda

import (
	"math"
	"sync"

	"github.com/permlab/permlab/internal/lanes"
	"github.com/permlab/permlab/internal/portable"
	"github.com/permlab/permlab/internal/rng"
)

const (
	unit  = 4096 // a standard deviation in the table
	reach = 4.33 // standard deviations that no entry passes
)

// quantiles returns the standard normal's quantiles at (i + 1/2)/65536. Sixteen
// random bits pick one, which is the same on every architecture and several times
// faster than a ziggurat.
var quantiles = sync.OnceValue(func() *[1 << 16]int16 {
	const half = 1 << 15
	table, filled, mass := new([1 << 16]int16), 0, 0.0
	for level := 0; filled < half; level++ {
		// The midpoint rule gives the mass from 0 to (level + 1/2)/unit within 1e-9.
		z := float64(level) / unit
		share := portable.Exp(-z*z/2) / (unit * math.Sqrt(2*math.Pi))
		if level == 0 {
			share = float64(share / 2)
		}
		for mass += share; filled < half && float64(filled)+0.5 < mass*(1<<16); filled++ {
			table[half+filled], table[half-1-filled] = int16(level), int16(-level)
		}
	}
	return table
})

// A model draws each item's key from a normal distribution. Before the first
// call of fit, it draws them uniformly.
type model struct {
	table *[1 << 16]int16
	mask  uint32   // of a key's item
	means []uint32 // as keys, with their items
	step  int64    // a table unit in keys, times 2^16
	ready bool
}

func newModel(n int) *model {
	return &model{table: quantiles(), mask: 1<<lanes.ItemBits(n) - 1, means: make([]uint32, n)}
}

// fit sets the means to the mean of rank/(n-1), given each item's sum of ranks over
// count orders, and the standard deviation to sigma. The keys span what can be drawn.
func (m *model) fit(rankSums []int64, count int, sigma float64) {
	// The margin also covers the rounding of both terms of a key.
	margin := float64(reach*sigma) + 0.001
	scale, ranks := (1<<32)/(1+float64(2*margin)), float64(count)*float64(max(1, len(m.means)-1))
	for item, sum := range rankSums {
		m.means[item] = uint32(int64((margin+float64(sum)/ranks)*scale))&^m.mask | uint32(item)
	}
	m.step, m.ready = int64(sigma*scale*(1<<16/unit)), true
}

// sample writes the keys that a seed stands for.
func (m *model) sample(keys []uint32, src rng.Source) {
	means, table, step, keep := m.means, m.table, m.step, ^m.mask
	keys = keys[:len(means)]
	if !m.ready {
		for item := range keys {
			keys[item] = uint32(src.Uint64())&keep | uint32(item)
		}
		return
	}
	noise := func(lot uint64) uint32 { return uint32(int64(table[uint16(lot)])*step>>16) & keep }
	i := 0
	for ; i+4 <= len(means); i += 4 {
		lots, mean, key := src.Uint64(), (*[4]uint32)(means[i:i+4]), (*[4]uint32)(keys[i:i+4])
		key[0] = mean[0] + noise(lots)
		key[1] = mean[1] + noise(lots>>16)
		key[2] = mean[2] + noise(lots>>32)
		key[3] = mean[3] + noise(lots>>48)
	}
	for lots := src.Uint64(); i < len(means); i, lots = i+1, lots>>16 {
		keys[i] = means[i] + noise(lots)
	}
}
