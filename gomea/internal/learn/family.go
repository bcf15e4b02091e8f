package learn

import (
	"errors"
	"fmt"
	"slices"

	"github.com/permlab/permlab/gomea/linkage"
)

// A Family is a family of subsets, each a range of Items.
type Family struct {
	Items []uint16
	Sets  []Set
	// Nested is true if Items holds every item once, as for a tree. Keys that are
	// stored in that order can then be copied a range at a time.
	Nested bool

	nodes []Set
}

// A Set is the items Family.Items[Lo:Hi].
type Set struct{ Lo, Hi int32 }

// SetTree makes f the nodes of t that have at most largest items.
func (f *Family) SetTree(t *linkage.Tree, largest int) {
	n := len(t.Merges) + 1
	f.Items, f.Sets, f.Nested = slices.Grow(f.Items[:0], n)[:n], f.Sets[:0], true
	f.nodes = slices.Grow(f.nodes[:0], 2*n-1)[:2*n-1]
	nodes := f.nodes
	for item := range n {
		nodes[item] = Set{0, 1}
	}
	for k, m := range t.Merges {
		nodes[n+k] = Set{0, nodes[m.Left].Hi + nodes[m.Right].Hi}
	}
	for k, m := range slices.Backward(t.Merges) {
		parent := nodes[n+k]
		middle := parent.Lo + nodes[m.Left].Hi
		nodes[m.Left], nodes[m.Right] = Set{parent.Lo, middle}, Set{middle, parent.Hi}
	}
	for node, set := range nodes {
		if node < n {
			f.Items[set.Lo] = uint16(node)
		}
		if int(set.Hi-set.Lo) <= largest {
			f.Sets = append(f.Sets, set)
		}
	}
}

// Univariate returns the family of n single items.
func Univariate(n int) *Family {
	f := &Family{Nested: true}
	for item := range int32(n) {
		f.Items, f.Sets = append(f.Items, uint16(item)), append(f.Sets, Set{item, item + 1})
	}
	return f
}

// Custom checks a user's subsets of n items. One that holds them all is left out,
// because mixing it would only copy the donor.
func Custom(n int, subsets [][]int) (*Family, error) {
	f, seen := &Family{}, make([]int, n)
	for k, subset := range subsets {
		if len(subset) == 0 {
			return nil, fmt.Errorf("the subset Subsets[%d] is empty", k)
		}
		for _, item := range subset {
			if item < 0 || item >= n {
				return nil, fmt.Errorf("the subset Subsets[%d] has item %d, but items count from 0 to %d", k, item, n-1)
			}
			if seen[item] == k+1 {
				return nil, fmt.Errorf("the subset Subsets[%d] has item %d twice", k, item)
			}
			seen[item] = k + 1
			f.Items = append(f.Items, uint16(item))
		}
		if len(subset) < n {
			f.Sets = append(f.Sets, Set{int32(len(f.Items) - len(subset)), int32(len(f.Items))})
		}
	}
	if len(f.Sets) == 0 && n > 1 {
		return nil, errors.New("no subset in Subsets is smaller than the whole problem, so there is nothing to mix")
	}
	return f, nil
}
