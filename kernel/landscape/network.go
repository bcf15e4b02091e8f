package landscape

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/permlab/permlab/problems"
)

// OptimaNetwork samples a network of local optima by joining iterated local
// searches from random orders. Each iteration kicks the current optimum and
// descends to another. One that is no worse is accepted, and a worse one with
// probability 0.1. Accepted optima are the nodes, and the steps between them the edges.
type OptimaNetwork struct {
	Problem problems.Problem
	// Move defaults to Insertion.
	Move Move
	// Runs is the number of searches. Zero means 30.
	Runs int
	// Iterations is the length of each. Zero means 1,000, or as many as Evaluations allows.
	Iterations int
	// Evaluations is the most that all searches make, in equal shares. Zero means
	// 10 million, or no limit if Iterations is set.
	Evaluations int64
	// Kick is the number of random moves in a kick. Zero means 3.
	Kick int
	Seed uint64
}

// An OptimaNetworkResult is a sampled network of local optima.
type OptimaNetworkResult struct {
	Problem problems.Info
	// Optima is sorted from best to worst.
	Optima []Optimum
	Edges  []Edge
	// Assortativity is the correlation between the degrees at the two ends of an
	// edge. It is NaN if they are all the same.
	Assortativity float64
	// Iterations is the number that all searches completed together.
	Iterations int
}

// An Optimum is a node of a network.
type Optimum struct {
	Order []int
	Value float64
	// Visits counts the times that it was accepted.
	Visits int
	// Degree counts its edges, in and out.
	Degree int
	// Sink is true if no edge leads from it to a better optimum.
	Sink bool
}

// An Edge joins two different optima, given by their indexes.
type Edge struct {
	From, To int
	// Weight counts the times that a search took it.
	Weight int
}

// Result runs the searches.
func (n OptimaNetwork) Result() (*OptimaNetworkResult, error) {
	return explore(n.Problem, n.Move, n.Seed, func(e *explorer) (*OptimaNetworkResult, error) {
		runs, badRuns := size("Runs", n.Runs, 30, 1)
		iterations, badIterations := size("Iterations", n.Iterations, 1000, 1)
		kick, badKick := size("Kick", n.Kick, 3, 1)
		if err := cmp.Or(badRuns, badIterations, badKick); err != nil {
			return nil, err
		}
		if n.Evaluations < 0 {
			return nil, fmt.Errorf("a limit of %d Evaluations is negative", n.Evaluations)
		}
		budget := n.Evaluations
		if budget == 0 && n.Iterations == 0 {
			budget = 10_000_000
		}
		g := &network{nodes: map[string]int{}, edges: map[[2]int]int{}}
		g.Problem = e.info
		for range runs {
			if budget > 0 {
				e.limit = e.evaluations + budget/int64(runs)
			}
			g.search(e, iterations, kick)
		}
		if g.Iterations == 0 {
			return nil, fmt.Errorf("%d evaluations are too few for %d searches to complete an iteration; raise Evaluations or lower Runs", budget, runs)
		}
		g.finish(e)
		return &g.OptimaNetworkResult, nil
	})
}

// A network is a result that is being sampled.
type network struct {
	OptimaNetworkResult
	nodes map[string]int
	edges map[[2]int]int
}

func (g *network) visit(order []int, value float64) int {
	key := make([]byte, 0, 2*len(order))
	for _, item := range order {
		key = binary.AppendUvarint(key, uint64(item))
	}
	i, ok := g.nodes[string(key)]
	if !ok {
		i, g.nodes[string(key)] = len(g.Optima), len(g.Optima)
		g.Optima = append(g.Optima, Optimum{Order: slices.Clone(order), Value: value, Sink: true})
	}
	g.Optima[i].Visits++
	return i
}

func (g *network) search(e *explorer, iterations, kick int) {
	order := e.shuffled()
	value, ok := e.descend(order)
	if !ok {
		return
	}
	current := g.visit(order, value)
	for range iterations {
		copy(order, g.Optima[current].Order)
		for range kick {
			e.step(order)
		}
		if value, ok = e.descend(order); !ok {
			return
		}
		if g.Iterations++; e.better(g.Optima[current].Value, value) && e.random.Float64() >= 0.1 {
			continue
		}
		next := g.visit(order, value)
		if ends := [2]int{current, next}; next != current {
			if _, ok := g.edges[ends]; !ok {
				g.edges[ends], g.Edges = len(g.Edges), append(g.Edges, Edge{From: current, To: next})
			}
			g.Edges[g.edges[ends]].Weight++
		}
		current = next
	}
}

// finish sorts the optima and works out what depends on the edges.
func (g *network) finish(e *explorer) {
	found, ranking := slices.Clone(g.Optima), problems.Identity(len(g.Optima))
	slices.SortStableFunc(ranking, func(a, b int) int {
		if e.better(found[a].Value, found[b].Value) {
			return -1
		} else if e.better(found[b].Value, found[a].Value) {
			return 1
		}
		return 0
	})
	for i, old := range ranking {
		g.Optima[i] = found[old]
	}
	place := problems.Inverse(ranking)
	for i, edge := range g.Edges {
		g.Edges[i].From, g.Edges[i].To = place[edge.From], place[edge.To]
		from, to := &g.Optima[place[edge.From]], &g.Optima[place[edge.To]]
		from.Degree, to.Degree, from.Sink = from.Degree+1, to.Degree+1, from.Sink && !e.better(to.Value, from.Value)
	}
	var x, y []float64
	for _, edge := range g.Edges {
		a, b := float64(g.Optima[edge.From].Degree), float64(g.Optima[edge.To].Degree)
		x, y = append(x, a, b), append(y, b, a)
	}
	g.Assortativity = pearson(x, y)
}

// String returns a one-line summary.
func (r *OptimaNetworkResult) String() string {
	sinks := 0
	for _, o := range r.Optima {
		if o.Sink {
			sinks++
		}
	}
	return fmt.Sprintf("%s: %d local optima, %d edges and %d sinks after %d iterations; best value %.10g, assortativity %s",
		r.Problem.Name, len(r.Optima), len(r.Edges), sinks, r.Iterations, r.Optima[0].Value, brief(r.Assortativity))
}
