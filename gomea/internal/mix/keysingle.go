package mix

import (
	"slices"

	"github.com/permlab/permlab/internal/lanes"
)

// keySingle is keyScalar for a nested family on a vector path. It sorts the whole
// row for a set of several keys, which beats merging because it has no branches.
type keySingle struct {
	*keyScalar[uint32]
	single *lanes.Single
	set    []uint32 // the step's new keys, by slot
	made   []uint32
}

func newKeySingle(k *keys[uint32], single *lanes.Single) *keySingle {
	b := &keySingle{keyScalar: newKeyScalar(k), single: single, made: make([]uint32, k.n)}
	b.order = single.Order
	return b
}

func (b *keySingle) try(t *task, st *step) bool {
	own, set := b.row(b.rows, t.row), b.row(b.slotted, int(st.donor))[st.Lo:st.Hi]
	if st.class&operatorMask == rescaleKeys {
		b.rescale(b.made, set, t, t.next)
		set = b.made[:len(set)]
	}
	if own[st.Lo] == set[0] && slices.Equal(own[st.Lo:st.Hi], set) {
		return false
	}
	if b.set = set; len(set) == 1 {
		b.move(own[st.Lo], set[0])
		return true
	}
	copy(b.single.Keys, own)
	copy(b.single.Keys[st.Lo:], set)
	b.single.Sort()
	b.first, b.last = 0, b.n-1
	return true
}

func (b *keySingle) keep(t *task, st *step) {
	copy(b.row(b.rows, t.row)[st.Lo:], b.set)
	if len(b.set) == 1 {
		b.keepMove(b.set[0])
		return
	}
	copy(b.current, b.single.Sorted)
	copy(b.base, b.order)
}
