package steps

// A pricer works out what a move would make of a path's total.
type pricer[S comparable] struct {
	path[S]
	sum     float64
	guessed bool  // a stretch was cut short before its state came back
	shifted bool  // some state has come back at another position
	steps   int64 // all that were made, as a measure of work
}

// price returns the total after a move, exact but for rounding. It steps at most depth
// items into each stretch, and then guesses that the rest costs what it did.
func (p *pricer[S]) price(m move, depth int) float64 {
	p.state, p.sum, p.guessed = p.states[m.first], p.sums[m.first], false
	switch m.shape {
	case exchange:
		p.shifted = p.stretch(m.middle, m.end, depth) && !p.guessed || p.shifted
		p.stretch(m.first, m.middle, depth)
	case swap:
		p.stretch(m.end-1, m.end, depth)
		p.stretch(m.first+1, m.end-1, depth)
		p.stretch(m.first, m.first+1, depth)
	case reversal:
		p.backwards(m.first, m.end, depth)
	}
	if p.stretch(m.end, p.N, depth) {
		return p.sum + p.costs[p.N]
	}
	return p.sum + p.end(&p.state)
}

// stretch adds the items at the positions from up to to, and reports whether it jumped to their end.
func (p *pricer[S]) stretch(from, to, depth int) (jumped bool) {
	i, stop := from, min(to, from+depth)
	for ; i < stop && (i == from || p.state != p.states[i]); i++ {
		p.sum += p.Step(&p.state, p.order[i])
	}
	p.steps += int64(i - from)
	if i == to {
		return false
	}
	p.guessed = p.guessed || i == stop && p.state != p.states[i]
	p.sum, p.state = p.sum+(p.sums[to]-p.sums[i]), p.states[to]
	return true
}

// backwards adds a stretch in reverse. Its guess is that neighbours cost the same both ways.
func (p *pricer[S]) backwards(from, to, depth int) {
	stop := to - depth
	if to-from <= 2*depth {
		stop = from
	}
	for i := to - 1; i >= stop; i-- {
		p.sum += p.Step(&p.state, p.order[i])
	}
	if p.steps += int64(to - stop); stop == from {
		return
	}
	p.sum, p.guessed = p.sum+(p.sums[stop+1]-p.sums[from+1]), true
	for i := from + depth - 1; i >= from; i-- {
		p.Step(&p.state, p.order[i]) // only for the state
	}
}
