package steps

import (
	"slices"

	"github.com/permlab/permlab/internal/rng"
)

// A shape says what a move does to the positions from first up to end.
type shape uint8

const (
	exchange shape = iota // the blocks before and from middle change places
	swap                  // the first and the last item do
	reversal
)

// A move changes at least two positions.
type move struct {
	shape              shape
	first, middle, end int
}

// apply writes the changed positions of an order to dst.
func (m move) apply(dst, order []int) {
	part := dst[m.first:m.end]
	if m.shape == exchange {
		copy(part[copy(part, order[m.middle:m.end]):], order[m.first:m.middle])
		return
	}
	if copy(part, order[m.first:]); m.shape == swap {
		part[0], part[len(part)-1] = part[len(part)-1], part[0]
	} else {
		slices.Reverse(part)
	}
}

// The kinds of move. Near ones span few positions. Aimed ones bring together two
// items that have lately been neighbours.
const (
	nearItem = iota
	farItem
	nearBlock
	farBlock
	anyBlocks
	nearSwap
	farSwap
	anyReversal
	aimedItem
	aimedBlock
	aimedBlocks
	aimedSwap
	aimedReversal
	kinds
)

// A proposer draws moves for an order.
type proposer struct {
	src             rng.Source
	order, position []int
	// followers holds, for each item, the last few that came right after it.
	followers []int32
	oldest    []uint8
}

const remembered = 8

func newProposer(seed uint64, order, position []int) proposer {
	p := proposer{rng.Source(seed), order, position, make([]int32, len(order)*remembered), make([]uint8, len(order))}
	for i := range p.followers {
		p.followers[i] = int32(p.src.IntN(len(order)))
	}
	return p
}

// learn notes the neighbours that a move has made.
func (p *proposer) learn(m move) {
	p.noteFollower(m.first)
	p.noteFollower(m.end)
	switch m.shape {
	case exchange:
		p.noteFollower(m.first + m.end - m.middle)
	case swap:
		p.noteFollower(m.first + 1)
		p.noteFollower(m.end - 1)
	}
}

func (p *proposer) noteFollower(position int) {
	if position == 0 || position == len(p.order) {
		return
	}
	item, next := p.order[position-1], int32(p.order[position])
	if known := p.followers[item*remembered:][:remembered]; !slices.Contains(known, next) {
		known[p.oldest[item]] = next
		p.oldest[item] = (p.oldest[item] + 1) % remembered
	}
}

// follower returns the position of an item that has followed the one at a position.
func (p *proposer) follower(position int) int {
	return p.position[p.followers[p.order[position]*remembered+p.src.IntN(remembered)]]
}

// propose returns a move of a kind, or false if the draw gave none.
func (p *proposer) propose(kind int) (m move, ok bool) {
	n := len(p.order)
	if kind >= aimedItem {
		m = p.aim(kind)
		return m, m.first >= 0 && m.first < m.middle && m.middle < m.end && m.end <= n
	}
	if kind == nearItem || kind == nearBlock || kind == nearSwap {
		span := 2 + p.src.IntN(min(n-1, 7))
		m.first = p.src.IntN(n - span + 1)
		m.end = m.first + span
	} else {
		i, j := p.src.IntN(n), p.src.IntN(n)
		m.first, m.end = min(i, j), max(i, j)+1
	}
	span, length := m.end-m.first, 1
	switch kind {
	case nearSwap, farSwap:
		m.shape = swap
	case anyReversal:
		m.shape = reversal
	case nearBlock, farBlock:
		length = 2 + p.src.IntN(3)
	case anyBlocks:
		length = 1 + p.src.IntN(span)
	}
	if m.middle = m.first + length; p.src.Uint64()&1 == 0 {
		m.middle = m.end - length
	}
	return m, length < span
}

// aim returns a move, perhaps out of bounds, that puts a former follower after the item at a.
func (p *proposer) aim(kind int) move {
	a := p.src.IntN(len(p.order))
	b, length := p.follower(a), 1
	switch kind {
	case aimedSwap:
		if p.src.Uint64()&1 == 0 {
			a++
		} else {
			b--
		}
		return move{swap, min(a, b), min(a, b) + 1, max(a, b) + 1}
	case aimedReversal:
		return move{reversal, min(a, b) + 1, min(a, b) + 2, max(a, b) + 1}
	case aimedBlocks:
		// The gap that b leaves is closed by a former follower too.
		if b == 0 {
			return move{}
		}
		c := p.follower(b - 1)
		switch {
		case a < b && c <= a:
			return move{exchange, c, a + 1, b}
		case a < b:
			return move{exchange, a + 1, b, c}
		}
		return move{exchange, b, c, a + 1}
	case aimedBlock:
		length = 2 + p.src.IntN(4)
	}
	// Either the block that starts at b moves, or the one that ends at a.
	switch movesB := p.src.Uint64()&1 == 0; {
	case a < b && movesB:
		return move{exchange, a + 1, b, b + length}
	case a < b:
		return move{exchange, a + 1 - length, a + 1, b}
	case movesB:
		return move{exchange, b, b + length, a + 1}
	}
	return move{exchange, b, a + 1 - length, a + 1}
}

// legal shortens a move until it keeps the precedences, and reports whether any of it is left.
func (p *path[S]) legal(m *move) bool {
	within := func(items []int32, from, to int) bool {
		for _, item := range items {
			if at := p.position[item]; from <= at && at < to {
				return true
			}
		}
		return false
	}
	before, after := p.Graph.Before, p.Graph.After
	switch {
	case m.shape == swap:
		return !within(after[p.order[m.first]], m.first, m.end) && !within(before[p.order[m.end-1]], m.first, m.end)
	case m.shape == reversal:
		for i := m.first + 1; i < m.end; i++ {
			if within(before[p.order[i]], m.first, i) {
				m.end = i
			}
		}
		return m.end-m.first >= 2
	case m.end-m.middle <= m.middle-m.first:
		// The shorter block is looked at, and goes as far as it may.
		for _, item := range p.order[m.middle:m.end] {
			for _, first := range before[item] {
				if at := p.position[first]; at < m.middle {
					m.first = max(m.first, at+1)
				}
			}
		}
	default:
		for _, item := range p.order[m.first:m.middle] {
			for _, then := range after[item] {
				if at := p.position[then]; at >= m.middle {
					m.end = min(m.end, at)
				}
			}
		}
	}
	return m.first < m.middle && m.middle < m.end
}
