// Package local has local searches for any problem: those of Aalvanger,
// "Incorporating Domain Knowledge in Permutation Gene-pool Optimal Mixing
// Evolutionary Algorithms", MSc thesis, Utrecht University, 2017, section 3.4.
//
// A [Search] describes one. It is a setting of the hybrid GOMEAs, runs alone in a
// [Descent], and serves your own algorithms through [Search.New]. Each neighbour
// that is tried counts as one evaluation, however the problem works it out.
package local

import (
	"errors"
	"fmt"

	"github.com/permlab/permlab/gomea/internal/domain"
	"github.com/permlab/permlab/gomea/search"
)

// A Search says how to improve an order. Only strict gains are accepted. The zero
// value is the search that the problem recommends, or else Insertion, and goes on
// to a local optimum.
type Search struct {
	// Method is the kind of move, and the order in which moves are tried.
	Method Method
	// Own names a search of the problem's own to use instead, such as the flow
	// shop's "neh". Of the other settings, only Depth applies to it.
	Own string
	// Best makes a pass try every move and apply the best, instead of applying each
	// gain at once. It applies to Swap, Insertion and VariableNeighborhood.
	Best bool
	// OnePass stops after one pass over the moves, not at a local optimum.
	OnePass bool
	// Range, if not zero, is the most positions by which an item is moved.
	Range int
	// Depth, if not zero, stops the search after this many improvements.
	Depth int
}

// A Method is a local search that needs nothing from the problem.
type Method int

// The methods. The thesis's FPE, BPE and RZ-LS are those below with OnePass.
const (
	// Swap exchanges two items. It takes the positions in random order.
	Swap Method = iota + 1
	// Insertion moves one item to another place. It takes the positions in random order.
	Insertion
	// VariableNeighborhood swaps to a local optimum, makes one pass of insertions,
	// and starts again if that gained.
	VariableNeighborhood
	// FPE, forward pairwise exchange, swaps each position with those after it, from
	// the first position on (Liu and Reeves, EJOR 132, 2001).
	FPE
	// BPE, backward pairwise exchange, is the mirror image of FPE.
	BPE
	// RZ moves each item to its best place, taking the items as they stand when
	// the pass starts (Rajendran and Ziegler, EJOR 103, 1997).
	RZ
	// Suliman swaps neighbours, and never moves an item against a direction in
	// which it has moved before (IJPE 64, 2000). The thesis only sketches it. Our
	// choices are passes from left to right, and that both items of a swap have moved.
	Suliman
)

func (m Method) String() string {
	if m < 0 || m > Suliman {
		return fmt.Sprintf("Method(%d)", int(m))
	}
	return [...]string{"default", "swap", "insertion", "variable-neighborhood", "fpe", "bpe", "rz", "suliman"}[m]
}

// New returns the search for one session. It takes an order that the session has
// evaluated, with its cost. It improves the order in place and returns the new
// cost, and it stops early if the session is done.
func (l Search) New(s *search.Session) (improve func(order []int, cost float64) float64, err error) {
	if err := l.check(); err != nil {
		return nil, fmt.Errorf("local: %w", err)
	}
	if l.onlyOwn() {
		if improve, err = domain.LocalSearch(s, l.Own, l.Depth); improve != nil || err != nil {
			return improve, err
		}
	}
	if l.Method == 0 {
		l.Method = Insertion
	}
	if l.Range == 0 || l.Range > s.Len() {
		l.Range = s.Len()
	}
	return newClimber(s, l).improve, nil
}

// onlyOwn reports whether every setting made is one that a problem's own search takes.
func (l Search) onlyOwn() bool { return l == Search{Own: l.Own, Depth: l.Depth} }

func (l Search) check() error {
	switch {
	case l.Method < 0 || l.Method > Suliman:
		return fmt.Errorf("the setting Method is %d; use Swap, Insertion, VariableNeighborhood, FPE, BPE, RZ or Suliman", l.Method)
	case l.Range < 0:
		return fmt.Errorf("the setting Range is %d; it cannot be negative", l.Range)
	case l.Depth < 0:
		return fmt.Errorf("the setting Depth is %d; it cannot be negative", l.Depth)
	case l.Own != "" && !l.onlyOwn():
		return errors.New("a search named by Own takes no Method, Best, OnePass or Range")
	case l.Best && l.Method > VariableNeighborhood:
		return fmt.Errorf("the setting Best needs Swap, Insertion or VariableNeighborhood, but the Method is %v", l.Method)
	}
	return nil
}
