// Package linkage learns which items belong together: dependency measures, the
// linkage tree, and the families of subsets that GOMEA mixes.
package linkage

// A Tree is a hierarchical clustering of n = len(Merges)+1 items. Nodes 0..n-1
// are the items, and node n+k is Merges[k]. Children precede their parents, so
// the last merge is the root.
type Tree struct {
	Merges []Merge `json:"merges"`
}

// A Merge joins two nodes of a Tree.
type Merge struct {
	Left  int `json:"left"`
	Right int `json:"right"`
	// Dependency is the mean dependency between the items of the two nodes.
	// It never rises from a node to its parent.
	Dependency float64 `json:"dependency"`
}

// Leaves returns the items from left to right, so that every node's items are adjacent.
func (t *Tree) Leaves() []int {
	n := len(t.Merges) + 1
	leaves := make([]int, 0, n)
	for stack := []int{2*n - 2}; len(stack) > 0; {
		node := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if node < n {
			leaves = append(leaves, node)
		} else {
			stack = append(stack, t.Merges[node-n].Right, t.Merges[node-n].Left)
		}
	}
	return leaves
}
