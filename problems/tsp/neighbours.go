package tsp

import (
	"math"
	"slices"
)

// A city's neighbours are its nearest cities, and some that lie in other directions.
const nearestNeighbours, spreadNeighbours = 5, 5

type neighbour struct {
	city     int
	distance int64
}

// neighbourLists are made as they are needed, in O(n) each.
type neighbourLists struct {
	*Problem
	lists     [][]neighbour
	remaining []candidate
}

type candidate struct {
	city int
	far  float64
}

// remoteness ranks cities like distance. Without a matrix it is the straight
// distance squared, which is much cheaper than some metrics.
func (p *Problem) remoteness(a, b int) float64 {
	if p.narrow == nil && p.wide == nil {
		return squared(&p.points[a], &p.points[b])
	}
	return float64(p.distance(a, b))
}

// of returns the neighbours of a city by rising distance from it.
func (l *neighbourLists) of(city int) []neighbour {
	if l.lists[city] == nil {
		l.lists[city] = l.find(city)
	}
	return l.lists[city]
}

// find takes the nearest cities, and then again and again the nearest one that is no
// nearer to any taken. In a clustered instance, those link the clusters.
func (l *neighbourLists) find(city int) []neighbour {
	nearest, remaining := make([]candidate, 0, nearestNeighbours+spreadNeighbours+1), l.remaining[:0]
	worst := math.Inf(1)
	// Starting after the city spreads the lists of cities that are equally far from all.
	for other := (city + 1) % l.n; other != city; {
		c := candidate{other, l.remoteness(city, other)}
		if remaining = append(remaining, c); c.far < worst {
			at := len(nearest)
			for at > 0 && c.far < nearest[at-1].far {
				at--
			}
			if nearest = slices.Insert(nearest, at, c); len(nearest) > nearestNeighbours+spreadNeighbours {
				nearest = nearest[:len(nearest)-1]
				worst = nearest[len(nearest)-1].far
			}
		}
		if other++; other == l.n {
			other = 0
		}
	}
	l.remaining = remaining
	var list []neighbour
	take := func(c candidate) {
		if !slices.ContainsFunc(list, func(n neighbour) bool { return n.city == c.city }) {
			list = append(list, neighbour{c.city, l.distance(city, c.city)})
		}
	}
	for _, c := range nearest[:min(len(nearest), nearestNeighbours)] {
		take(c)
	}
	for next := nearest[0]; len(remaining) > 0 && len(list) < len(nearest); {
		take(next)
		taken, kept := next.city, remaining[:0]
		next.far = math.Inf(1)
		for _, c := range remaining {
			if c.city != taken && c.far <= l.remoteness(taken, c.city) {
				if kept = append(kept, c); c.far < next.far {
					next = c
				}
			}
		}
		remaining = kept
	}
	for _, c := range nearest {
		if len(list) < len(nearest) {
			take(c)
		}
	}
	slices.SortStableFunc(list, func(a, b neighbour) int { return int(max(-1, min(1, a.distance-b.distance))) })
	return list
}
