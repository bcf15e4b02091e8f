// Package rkeda is the random-key estimation of distribution algorithm of Ayodele
// et al. (2017).
package rkeda

import (
	"github.com/permlab/permlab/gomea/baseline/internal/pool"
	"github.com/permlab/permlab/gomea/internal/eval"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/rng"
)

// Run searches with populations of size members, of which the best selected feed
// the model, whose standard deviation falls from sigma to 0 over the budget.
//
// A member is stored as the seed of its keys, and only the selected ones are drawn
// again, so the memory is O(size + n).
func Run(s *search.Session, size, selected int, sigma float64) {
	var (
		keys, src, m = eval.NewKeys(s), pool.Source(s), newModel(s.Len())
		seeds, costs = make([]rng.Source, size), make([]float64, size)
		elite, best  = pool.NewElite(selected), make([]rng.Source, selected)
		rankSums     = make([]int64, s.Len())
	)
	addRanks := func(_ int, order []int) {
		for rank, item := range order {
			rankSums[item] += int64(rank)
		}
	}
	for generation := 0; ; generation++ {
		elite.Clear()
		for first, count := range pool.Batches(s, size) {
			for lane := range count {
				seeds[first+lane] = rng.Source(src.Uint64())
				m.sample(keys.Row(lane), seeds[first+lane])
			}
			for lane, cost := range keys.Costs(count) {
				costs[first+lane] = cost
				if slot := elite.Offer(cost); slot >= 0 {
					best[slot] = seeds[first+lane]
				}
			}
		}
		if s.Done() {
			return
		}
		if s.WantsSnapshot() {
			s.AddSnapshot(eval.View(s, generation, size, func(i int) float64 { return costs[i] }, func(i int) []int {
				m.sample(keys.Row(0), seeds[i])
				return keys.Decode(nil, keys.Row(0))
			}))
		}
		clear(rankSums)
		for first, count := range pool.Batches(s, selected) {
			for lane, seed := range best[first:][:count] {
				m.sample(keys.Row(lane), seed)
			}
			keys.Orders(count, addRanks)
		}
		m.fit(rankSums, selected, sigma*(1-s.Spent()))
	}
}
