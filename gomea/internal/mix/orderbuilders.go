package mix

import "github.com/permlab/permlab/internal/lanes"

// orderLanes builds qGOMEA's trials one after another, and transposes them.
type orderLanes struct {
	*orders
	crosser    *crosser
	transposer *lanes.Transposer
	trial      []uint16 // for the inverse search, whose lanes hold inverses
	changed    [lanes.Width]struct{ first, last int }
}

func (b *orderLanes) build(t *task, lane, end int, at *[lanes.Width]int32) int {
	own := &b.rows[t.row]
	for ; lane < end && t.next < len(t.steps); lane++ {
		dst := b.transposer.Order(lane)
		trial := dst
		if b.Inverse {
			trial = b.trial
		}
		copy(trial, own.order)
		var first, last int
		for ok := false; !ok; t.next++ {
			if t.next == len(t.steps) {
				return lane
			}
			first, last, ok = b.cross(b.crosser, trial, own, &t.steps[t.next])
		}
		if b.Inverse {
			copy(dst, own.position)
			for position := first; position <= last; position++ {
				dst[trial[position]] = uint16(position)
			}
		}
		at[lane], b.changed[lane].first, b.changed[lane].last = int32(t.next-1), first, last
	}
	return lane
}

func (b *orderLanes) batch(count int) *lanes.Batch { return b.transposer.Batch(count) }

func (b *orderLanes) accept(t *task, lane int, _ *step) {
	own, seen := &b.rows[t.row], b.transposer.Order(lane)
	if b.Inverse {
		(&sequence{own.position, own.order}).adopt(seen, 0, b.n-1)
	} else {
		own.adopt(seen, b.changed[lane].first, b.changed[lane].last)
	}
}

// orderScalar builds qGOMEA's trials for a cursor or a plain problem.
type orderScalar struct {
	*orders
	crosser     *crosser
	own         *sequence
	trial       []uint16
	base, order []int // what the problem sees of the member, and of the trial
	from, to    int   // the positions where trial may differ from own
	first, last int   // the same for order and base
}

func (b *orderScalar) load(t *task) []int {
	b.own = &b.rows[t.row]
	seen, _ := b.outside(b.own)
	copy(b.trial, b.own.order)
	copy(b.order, widen(b.base, seen))
	return b.order
}

func (b *orderScalar) try(_ *task, st *step) (ok bool) {
	if b.from, b.to, ok = b.cross(b.crosser, b.trial, b.own, st); !ok {
		return false
	}
	first, last := b.from, b.to
	if b.Inverse {
		first, last = b.n, 0
		for position := b.from; position <= b.to; position++ {
			if item := int(b.trial[position]); b.order[item] != position {
				b.order[item], first, last = position, min(first, item), max(last, item)
			}
		}
	} else {
		widen(b.order[first:], b.trial[first:last+1])
	}
	b.first, b.last = first, last
	return true
}

func (b *orderScalar) changed() (first, last int) { return b.first, b.last }

func (b *orderScalar) keep(*task, *step) {
	b.own.adopt(b.trial, b.from, b.to)
	copy(b.base[b.first:b.last+1], b.order[b.first:])
}

func (b *orderScalar) undo() {
	copy(b.trial[b.from:b.to+1], b.own.order[b.from:])
	copy(b.order[b.first:b.last+1], b.base[b.first:])
}
