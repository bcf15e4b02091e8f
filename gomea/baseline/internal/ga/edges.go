package ga

import "github.com/permlab/permlab/internal/rng"

// An edgeMap holds the undirected edges of two parents, each seen as a ring.
type edgeMap struct {
	// neighbours has each neighbour once; the spare places hold nobody.
	neighbours byItem[[4]uint16]
	degree     byItem[uint32]
	// open counts an item's unvisited neighbours, and is huge once it is visited.
	open byItem[uint32]
}

const (
	nobody  = 1<<16 - 1
	visited = 1 << 30
)

// ER returns edge recombination (Whitley, Starkweather and Fuquay 1989). The two
// children are built independently.
func ER() Operator[uint16] {
	e := new(edgeMap)
	return func(c, d, a, b []uint16, src *rng.Source) {
		e.load(a, b)
		starts, coins := [2]uint16{a[0], b[0]}, src.Uint64()
		e.walk(c, starts[coins&1], src)
		e.walk(d, starts[coins>>1&1], src)
	}
}

func (e *edgeMap) load(a, b []uint16) {
	n := len(a)
	before, item := a[max(n-2, 0)], a[n-1]
	for _, after := range a {
		e.neighbours[item][0], e.neighbours[item][1] = before, after
		before, item = item, after
	}
	// On fewer than three items a neighbour is listed twice, but then no step has a choice.
	before, item = b[max(n-2, 0)], b[n-1]
	for _, after := range b {
		list := &e.neighbours[item]
		x, y := known(list, before), known(list, after)
		list[2], list[3], e.degree[item] = before|-uint16(x), after|-uint16(y), 4-x-y
		before, item = item, after
	}
}

// known returns 1 if the item is one of the first parent's neighbours, and else 0.
func known(list *[4]uint16, item uint16) uint32 {
	return ((uint32(list[0]^item) - 1) | (uint32(list[1]^item) - 1)) >> 31
}

// walk goes on to the neighbour with the fewest open edges, a random one of them on
// a tie, and to a random unvisited item from a dead end.
func (e *edgeMap) walk(child []uint16, item uint16, src *rng.Source) {
	n, local := len(child), *src
	copy(e.open[:n], e.degree[:n])
	e.open[nobody] = visited
	for i := range child[:n-1] {
		child[i], e.open[item] = item, visited
		list, lots := &e.neighbours[item], local.Uint64()
		best := least(least(e.leave(list[0], lots), e.leave(list[1], lots>>16)), least(e.leave(list[2], lots>>32), e.leave(list[3], lots<<16)))
		for item = uint16(best); e.open[item] > 4; {
			item = uint16(local.IntN(n))
		}
	}
	child[n-1], *src = item, local
}

// leave closes an edge of a neighbour, and returns a rank that ends in the neighbour.
// Bits 16 to 31 of lot break ties.
func (e *edgeMap) leave(neighbour uint16, lot uint64) int64 {
	e.open[neighbour]--
	return int64(uint64(e.open[neighbour])<<32 | lot&0xffff0000 | uint64(neighbour))
}

// least is min without a branch, which would be a coin toss here.
func least(x, y int64) int64 { return y + (x-y)&((x-y)>>63) }
