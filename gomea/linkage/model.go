package linkage

import "strconv"

// A Model says where GOMEA's subsets of items come from.
type Model int

// The linkage models. The zero value is LearnedTree.
const (
	// LearnedTree clusters the items by UPGMA on their dependencies in the
	// population, anew in each generation.
	LearnedTree Model = iota
	// RandomTree clusters uniform noise instead.
	RandomTree
	// Univariate has each item on its own.
	Univariate
)

func (m Model) String() string {
	if m < LearnedTree || m > Univariate {
		return "Model(" + strconv.Itoa(int(m)) + ")"
	}
	return [...]string{"tree", "random", "univariate"}[m]
}
