package histogram

import "github.com/permlab/permlab/internal/rng"

// A model draws an item, given a position or the previous item, in proportion to its
// count in the population plus epsilon.
type model struct {
	kind    Kind
	n       int
	counts  []int32 // a row for each position or previous item
	epsilon float64
	places  []uint16 // all positions, the chosen ones first
	free    []uint16
	sums    []int64
}

// newModel returns an empty model whose epsilon is Bias times the mean count.
func (a EDA) newModel(n int) *model {
	m := &model{kind: a.Kind, n: n, counts: make([]int32, n*n), places: make([]uint16, n), free: make([]uint16, n), sums: make([]int64, n)}
	for i := range m.places {
		m.places[i] = uint16(i)
	}
	switch total := float64(a.Size) * a.Bias; a.Kind {
	case Nodes:
		m.epsilon = total / float64(n)
	case DirectedEdges:
		m.epsilon = total / float64(max(n-1, 1))
	case UndirectedEdges:
		m.epsilon = 2 * total / float64(max(n-1, 1))
	}
	return m
}

// count adds an order to the histogram, or with weight -1 takes it out.
func (m *model) count(order []uint16, weight int32) {
	previous := int(order[m.n-1])
	for position, item := range order {
		row := previous
		if m.kind == Nodes {
			row = position
		}
		m.counts[row*m.n+int(item)] += weight
		if m.kind == UndirectedEdges {
			m.counts[int(item)*m.n+previous] += weight
		}
		previous = int(item)
	}
}

// resample draws the items of length positions anew from among themselves, in
// O(length²): for nodes random positions in a random order, and for edges a random
// stretch of the ring from left to right.
func (m *model) resample(order []uint16, length int, src *rng.Source) {
	n, places, free := m.n, m.places[:length], m.free[:length]
	if m.kind == Nodes {
		for i := range places {
			j := i + src.IntN(n-i)
			places[i], m.places[j] = m.places[j], places[i]
		}
	} else {
		for i, place := 0, src.IntN(n); i < length; i, place = i+1, place+1 {
			if place == n {
				place = 0
			}
			places[i] = uint16(place)
		}
	}
	for i, place := range places {
		free[i] = order[place]
	}
	previous := int(order[(int(places[0])+n-1)%n])
	for i, place := range places {
		var pick int
		switch {
		case m.kind == Nodes:
			pick = m.draw(int(place), free, src)
		case i == 0 && length == n: // no item is left to follow
			pick = src.IntN(n)
		default:
			pick = m.draw(previous, free, src)
		}
		order[place], previous = free[pick], int(free[pick])
		free[pick], free = free[len(free)-1], free[:len(free)-1]
	}
}

// draw returns the index of one of the free items.
func (m *model) draw(row int, free []uint16, src *rng.Source) int {
	counts, sums, total := m.counts[row*m.n:][:m.n], m.sums[:len(free)], int64(0)
	for i, item := range free {
		total += int64(counts[item])
		sums[i] = total
	}
	// The wheel has the counts first, and then all the epsilons, which are equal.
	lot := int64(src.Float64() * (float64(total) + float64(m.epsilon*float64(len(free)))))
	if lot >= total {
		return src.IntN(len(free))
	}
	first := 0
	for size := len(sums); size > 1; size -= size / 2 {
		first += size / 2 &^ int((lot-sums[first+size/2-1])>>63)
	}
	return first
}
