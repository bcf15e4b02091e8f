package flowshop

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/internal/exact"
)

// A Guide ranks the partial schedules of a beam search for makespan. Flow time
// has one guide of its own.
type Guide int

// The guides of Libralesso et al. Neither is better on all instances.
const (
	BothGuides Guide = iota // a search with Gap and then one with WAlpha, at each width
	Gap                     // by the bound, then by idle time
	WAlpha                  // by idle time at first, and by the bound towards the end
)

// String returns "both", "gap" or "walpha".
func (g Guide) String() string {
	if g < BothGuides || g > WAlpha {
		return fmt.Sprintf("Guide(%d)", int(g))
	}
	return [...]string{"both", "gap", "walpha"}[g]
}

const defaultBeamMegabytes = 256

// Build makes the flow shop a [problems.Builder]. It runs one round of the iterative
// beam search of Libralesso, Focke, Secardin and Jost, "Iterative beam search algorithms
// for the permutation flowshop", EJOR 301, 2022. Its width is 2^effort, or what fits in
// 256 MB. Each partial schedule is one evaluation, and a round makes about width·n²/2 of
// them, or four times as many for makespan.
func (p *Problem) Build(b problems.Budget, effort int, bound float64) (order []int, exhausted, optimal bool) {
	return p.Beam(b, effort, bound, BothGuides, 0)
}

// Beam is [Problem.Build] with a choice of guide and memory; zero megabytes means 256.
func (p *Problem) Beam(b problems.Budget, effort int, bound float64, g Guide, megabytes int) (order []int, exhausted, optimal bool) {
	memory := int64(min(cmp.Or(megabytes, defaultBeamMegabytes), 1<<20)) << 20
	var longest int64
	for times := range slices.Chunk(p.times, p.m) {
		longest = max(longest, sumOf(times))
	}
	// A score has (n+1)·m terms, and a job delays no machine by more than its length.
	if longest+2 < math.MaxInt32/(int64(p.n+1)*int64(p.m)) {
		return newBeam(p, narrowKernels(), 4).round(b, effort, bound, g, memory)
	}
	return newBeam(p, plainKernels[int64](), 8).round(b, effort, bound, g, memory)
}

// A beam is the state of one round. Times are of type T.
type beam[T word] struct {
	*Problem
	beamKernels[T]
	pool      jobPool[T]
	stateLen  int
	nodeBytes int64
	level     level[T] // the nodes being expanded
	next      level[T]
	children  shortlist
	peers     []int32 // a hash table from unplaced jobs to 1 + a node of next

	loads     []T     // the work of each machine
	totals    []int64 // the work of each job
	out       [2][]T  // the kernels' results, by slot
	weights   [3]T
	idle      []float32
	remainder []T
}

// A level holds nodes, which are partial schedules, as parallel arrays.
type level[T word] struct {
	nodes []node
	jobs  []uint16 // n for each: the prefix, the unplaced jobs, the suffix
	open  []uint64 // the unplaced jobs as a set
	state []T      // stateLen for each; see the objective's place function
}

type node struct {
	value  int64 // the flow time so far, or the bound on the makespan
	work   int64 // flow time: the total of the placed jobs' times
	idle   [2]float32
	prefix int32
}

func newBeam[T word](p *Problem, k beamKernels[T], size int) *beam[T] {
	s := &beam[T]{Problem: p, beamKernels: k, stateLen: p.m, loads: make([]T, p.m), totals: make([]int64, p.n), remainder: make([]T, p.m)}
	if p.objective == Makespan {
		s.stateLen = 4 * p.m
	}
	// Two levels, two entries of the shortlist with their scratch, and the hash table.
	s.nodeBytes = int64(2*(32+2*p.n+8*s.setLen()+size*s.stateLen) + 2*24 + 16)
	for i, t := range p.times {
		s.loads[i%p.m] += T(t)
		s.totals[i/p.m] += t
	}
	slots := p.n + poolBlock
	s.out, s.idle = [2][]T{make([]T, slots), make([]T, slots)}, make([]float32, slots)
	return s
}

func (s *beam[T]) setLen() int { return (s.n + 63) / 64 }

func row[T any](table []T, i, width int) []T { return table[i*width:][:width] }

func (s *beam[T]) round(b problems.Budget, effort int, bound float64, g Guide, memory int64) (order []int, exhausted, optimal bool) {
	if b.Done() {
		return nil, false, false
	}
	// No array may have more elements than an int of 32 bits can count.
	widest := max(1, min(memory/s.nodeBytes, math.MaxInt32/int64(max(s.n, s.stateLen, 4))))
	width := int(min(1<<min(max(effort, 0), 40), widest))
	for _, l := range []*level[T]{&s.level, &s.next} {
		*l = level[T]{make([]node, 0, width), make([]uint16, width*s.n), make([]uint64, width*s.setLen()), make([]T, width*s.stateLen)}
	}
	s.children = newShortlist(width)
	guides := []Guide{g}
	if g == BothGuides && s.objective == Makespan {
		guides = []Guide{Gap, WAlpha}
	}
	limit := s.wholeBound(bound)
	for _, g := range guides {
		if !s.descend(b, g, limit) {
			return order, false, false
		}
		best := -1
		for i, leaf := range s.level.nodes {
			if leaf.value < limit {
				best, limit = i, leaf.value
			}
		}
		if best >= 0 {
			order = make([]int, s.n)
			for i, job := range row(s.level.jobs, best, s.n) {
				order[i] = int(job)
			}
			b.Report(order, float64(limit)/s.scale)
		}
		if !s.children.overflowed {
			return order, true, true
		}
	}
	return order, int64(width) == widest, false
}

// wholeBound returns the least whole value that does not beat bound.
func (p *Problem) wholeBound(bound float64) int64 {
	limit := exact.Floor(bound, p.scale) + 1
	if limit > exact.Limit {
		return unbounded
	}
	for limit > 0 && float64(limit-1)/p.scale >= bound {
		limit--
	}
	return limit
}

// descend leaves complete orders below limit in s.level. It returns false if the
// budget ends first.
func (s *beam[T]) descend(b problems.Budget, g Guide, limit int64) bool {
	s.plantRoot()
	for placed := 0; placed < s.n && len(s.level.nodes) > 0; placed++ {
		s.children.reset()
		for i := range s.level.nodes {
			if !b.Spend(int64((s.n - placed) * len(s.pool.tables))) {
				return false
			}
			if s.objective == Makespan {
				s.expandMakespan(i, placed, g, limit)
			} else {
				s.expandFlowTime(i, placed, limit)
			}
		}
		if !s.advance(b, placed) {
			return false
		}
	}
	return true
}

func (s *beam[T]) plantRoot() {
	s.pool.fill(s.Problem)
	s.children.overflowed = false
	l := &s.level
	l.nodes = append(l.nodes[:0], node{idle: [2]float32{float32(s.m), float32(s.m)}})
	clear(l.open[:s.setLen()])
	for job := range s.n {
		l.jobs[job] = uint16(job)
		l.open[job/64] |= 1 << (job % 64)
	}
	clear(l.state[:s.stateLen])
	if s.objective == Makespan {
		for k := range s.m {
			l.state[k], l.state[2*s.m+k] = 1, 1
		}
	}
}

// advance turns the shortlist into the next level.
func (s *beam[T]) advance(b problems.Budget, placed int) bool {
	children, from, to, words := s.children.best(), &s.level, &s.next, s.setLen()
	size := 2
	for size < 2*len(children) {
		size *= 2
	}
	s.peers = slices.Grow(s.peers[:0], size)[:size]
	clear(s.peers)
	to.nodes = to.nodes[:0]
	for count, c := range children {
		if count%1024 == 1023 && b.Done() {
			return false
		}
		parent, i := int(c.parent), len(to.nodes)
		nd, jobs := from.nodes[parent], row(from.jobs, parent, s.n)
		job, at := int(jobs[c.position]), int(nd.prefix)
		if c.end == suffixEnd {
			at += s.n - placed - 1
		} else {
			nd.prefix++
		}
		open, state := row(to.open, i, words), row(to.state, i, s.stateLen)
		copy(open, row(from.open, parent, words))
		open[job/64] &^= 1 << (job % 64)
		if s.objective == Makespan {
			s.placeMakespan(&nd, state, row(from.state, parent, s.stateLen), job, int(c.end))
		} else {
			s.placeFlowTime(&nd, state, row(from.state, parent, s.stateLen), job)
		}
		to.nodes = append(to.nodes, nd)
		if i = s.admit(i, s.n-placed-1); i >= 0 {
			own := row(to.jobs, i, s.n)
			copy(own, jobs)
			own[at], own[c.position] = own[c.position], own[at]
		}
	}
	s.level, s.next = s.next, s.level
	s.pool.keep(s.level.open[:len(s.level.nodes)*words], words)
	return true
}

// admit compares the last node of the next level, i, with one earlier node that has
// the same jobs left. If either dominates the other, only it is kept. Admit returns
// where the new node now is, or -1.
func (s *beam[T]) admit(i, left int) int {
	l, words := &s.next, s.setLen()
	open := row(l.open, i, words)
	var hash uint64
	for _, w := range open {
		hash = (hash ^ w) * 0x9e3779b97f4a7c15
		hash ^= hash >> 32
	}
	entry := &s.peers[hash*0x9e3779b97f4a7c15>>32&uint64(len(s.peers)-1)]
	peer := int(*entry) - 1
	switch {
	case peer < 0 || !slices.Equal(open, row(l.open, peer, words)):
		*entry = int32(i + 1)
	case s.dominates(peer, i, left):
		l.nodes = l.nodes[:i]
		return -1
	case s.dominates(i, peer, left):
		l.nodes[peer], l.nodes = l.nodes[i], l.nodes[:i]
		copy(row(l.state, peer, s.stateLen), row(l.state, i, s.stateLen))
		return peer
	case l.nodes[i].value < l.nodes[peer].value:
		*entry = int32(i + 1)
	}
	return i
}

// dominates reports whether every way to place the jobs left is at least as good
// for node a of the next level as for node b.
func (s *beam[T]) dominates(a, b, left int) bool {
	x, y := row(s.next.state, a, s.stateLen), row(s.next.state, b, s.stateLen)
	if s.objective == Makespan {
		return lead(x[:s.m], y)+lead(x[2*s.m:3*s.m], y[2*s.m:]) <= 0
	}
	return s.next.nodes[a].value+int64(left)*lead(x, y) <= s.next.nodes[b].value
}

// lead returns the most by which a machine is free later in x than in y. No
// operation that follows can be delayed by more.
func lead[T word](x, y []T) int64 {
	most := x[0] - y[0]
	for k, t := range x {
		most = max(most, t-y[k])
	}
	return int64(most)
}
