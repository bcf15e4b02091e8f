package problems

import "math/rand/v2"

// This file holds the abilities by which a problem lends its domain knowledge to
// a search. Each offers things by name. The empty name asks for the problem's
// own choice, and the error for an unknown name lists those on offer.

// A Solution is a complete order with its exact value.
type Solution struct {
	Order []int
	Value float64
}

// A Seeder is a problem with constructive heuristics.
type Seeder interface {
	// Seeds constructs up to count orders with the named heuristic. A count of 0
	// asks for the one order that the heuristic usually gives. Seeds reports each
	// to b, and if the budget ends it returns those that are complete.
	Seeds(b Budget, heuristic string, count int) ([]Solution, error)
}

// A LocalSearch improves an order of the given value in place, and returns its
// new value. It reports every improvement to b, and stops when the budget ends.
// If depth is positive, it also stops after that many improvements.
type LocalSearch func(b Budget, order []int, value float64, depth int) float64

// A LocalSearcher is a problem with local searches of its own.
type LocalSearcher interface {
	// NewLocalSearch returns the named search for use by one goroutine, with r
	// as its only randomness. For the empty name it returns the search that pays
	// off inside GOMEA, or nil if none does.
	NewLocalSearch(name string, r *rand.Rand) (LocalSearch, error)
}

// A Prior is a problem that knows, before any search, which items belong together.
type Prior interface {
	// Dependency returns the named measure. It is asked about items i < j, and
	// gives 0 for unrelated items up to 1 for those that belong together.
	Dependency(name string) (func(i, j int) float64, error)
}
