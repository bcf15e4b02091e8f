// Package precedence checks and repairs orders in which some items must come before others.
package precedence

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Graph holds precedences without a cycle. It is safe for concurrent use.
type Graph struct {
	// Before and After hold, by item, the items that must directly precede and follow it.
	Before, After [][]int32
}

// New returns the graph of n items in which pair[0] comes before pair[1]. An error
// names items by their labels, if there are any.
func New(n int, pairs [][2]int, labels []string) (*Graph, error) {
	name := func(item int32) string {
		if len(labels) == n {
			return labels[item]
		}
		return strconv.Itoa(int(item))
	}
	g := &Graph{make([][]int32, n), make([][]int32, n)}
	for i, pair := range pairs {
		if min(pair[0], pair[1]) < 0 || max(pair[0], pair[1]) >= n {
			return nil, fmt.Errorf("precedence %d is %v, but the items are 0 to %d", i, pair, n-1)
		}
		g.add(int32(pair[0]), int32(pair[1]))
	}
	identity, sorted := make([]int, n), make([]int, n)
	for i := range identity {
		identity[i] = i
	}
	r := g.NewRepairer()
	if placed := r.place(sorted, identity); placed < n {
		var names []string
		for _, item := range r.cycle() {
			names = append(names, name(item))
		}
		return nil, fmt.Errorf("the precedences form a cycle, so no order keeps them: %s", strings.Join(names, " before "))
	}
	return g.reduced(sorted), nil
}

func (g *Graph) add(first, then int32) {
	g.After[first], g.Before[then] = append(g.After[first], then), append(g.Before[then], first)
}

// mostReduced bounds the memory of a reduction to 2 MB.
const mostReduced = 4096

// reduced leaves out the pairs that others imply, which in many files are nearly all.
func (g *Graph) reduced(sorted []int) *Graph {
	n := len(sorted)
	if n > mostReduced {
		return g
	}
	words, place := (n+63)/64, make([]int, n)
	for i, item := range sorted {
		place[item] = i
	}
	reach, direct := make([]uint64, n*words), &Graph{make([][]int32, n), make([][]int32, n)}
	for _, item := range slices.Backward(sorted) {
		own := reach[item*words:][:words]
		// Of two followers, only the earlier can imply the later.
		slices.SortFunc(g.After[item], func(a, b int32) int { return place[a] - place[b] })
		for _, next := range g.After[item] {
			if own[next/64]>>(next%64)&1 == 1 {
				continue
			}
			direct.add(int32(item), next)
			own[next/64] |= 1 << (next % 64)
			for w, bits := range reach[int(next)*words:][:words] {
				own[w] |= bits
			}
		}
	}
	return direct
}

// A Repairer repairs orders for one goroutine.
type Repairer struct {
	*Graph
	needs []int32 // by item, how many must directly precede it; -1 if it has no precedence at all
	waits []int32 // likewise, of those not yet placed
	met   []int32 // by item, its position in the order, from 1, if it has been put off
	ready []int32
}

// NewRepairer returns a repairer.
func (g *Graph) NewRepairer() *Repairer {
	n := len(g.Before)
	r := &Repairer{Graph: g, needs: make([]int32, n), waits: make([]int32, n), met: make([]int32, n)}
	for item, before := range g.Before {
		if r.needs[item] = int32(len(before)); before == nil && g.After[item] == nil {
			r.needs[item] = -1
		}
	}
	return r
}

// Repair writes to dst, which may be order itself, the order that always takes the
// earliest item whose predecessors are placed. A feasible order stays as it is.
func (r *Repairer) Repair(dst, order []int) { r.place(dst, order) }

func (r *Repairer) place(dst, order []int) (placed int) {
	waits, met, ready := r.waits, r.met, r.ready[:0]
	copy(waits, r.needs)
	for position, item := range order {
		switch w := waits[item]; {
		case w < 0:
			dst[placed] = item
			placed++
			continue
		case w > 0:
			met[item] = int32(position + 1)
			continue
		}
		// Place it, and then the items put off that this frees. The earliest is last in ready.
		for ready = append(ready, int32(item)); len(ready) > 0; {
			next := ready[len(ready)-1]
			ready, dst[placed], met[next] = ready[:len(ready)-1], int(next), 0
			placed++
			for _, follower := range r.After[next] {
				if waits[follower]--; waits[follower] == 0 && met[follower] > 0 {
					ready = append(ready, follower)
					for i := len(ready) - 1; i > 0 && met[ready[i-1]] < met[ready[i]]; i-- {
						ready[i-1], ready[i] = ready[i], ready[i-1]
					}
				}
			}
		}
	}
	r.ready = ready
	return placed
}

// cycle returns a cycle among the items that place left waiting, with its first item again at the end.
func (r *Repairer) cycle() []int32 {
	waiting := func(item int32) bool { return r.waits[item] > 0 }
	item, seenAt := int32(slices.IndexFunc(r.waits, func(w int32) bool { return w > 0 })), map[int32]int{}
	var walk []int32
	for {
		walk = append(walk, item)
		if at, again := seenAt[item]; again {
			slices.Reverse(walk[at:])
			return walk[at:]
		}
		seenAt[item] = len(walk) - 1
		item = r.Before[item][slices.IndexFunc(r.Before[item], waiting)]
	}
}

// Keeps reports whether some of an order's items keep the precedences among themselves.
func (r *Repairer) Keeps(items []int) bool {
	keeps := true
	for _, item := range items {
		r.met[item] = 1
		for _, follower := range r.After[item] {
			keeps = keeps && r.met[follower] == 0
		}
	}
	for _, item := range items {
		r.met[item] = 0
	}
	return keeps
}
