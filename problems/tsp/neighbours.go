package tsp

import (
	"cmp"
	"math"
	"slices"

	"github.com/permlab/permlab/problems"
)

// A city's neighbours are its nearest cities, and some that lie in other directions.
const nearestNeighbours, spreadNeighbours = 5, 5

type neighbour struct {
	city     int
	distance int64
}

// neighbourLists are made as they are needed: in O(n) each from a matrix, and otherwise
// from a strip of the cities along their widest axis, in about O(√n).
type neighbourLists struct {
	*Problem
	lists     [][]neighbour
	remaining []candidate

	axis        int
	sweep, rank []int // the cities in order along the axis, and each one's index there
}

func newNeighbourLists(p *Problem) neighbourLists {
	l := neighbourLists{Problem: p, lists: make([][]neighbour, p.n), sweep: problems.Identity(p.n)}
	if !p.tabulated() {
		widest := 0.0
		for axis := range p.dimensions {
			along := func(a, b point) int { return cmp.Compare(a[axis], b[axis]) }
			if width := slices.MaxFunc(p.points, along)[axis] - slices.MinFunc(p.points, along)[axis]; width > widest {
				l.axis, widest = axis, width
			}
		}
		slices.SortFunc(l.sweep, func(a, b int) int { return cmp.Or(cmp.Compare(p.points[a][l.axis], p.points[b][l.axis]), a-b) })
	}
	l.rank = problems.Inverse(l.sweep)
	return l
}

func (p *Problem) tabulated() bool { return p.narrow != nil || p.wide != nil }

type candidate struct {
	city int
	far  float64
}

// remoteness ranks cities like distance. Without a matrix it is the straight
// distance squared, which is much cheaper than some metrics.
func (p *Problem) remoteness(a, b int) float64 {
	if !p.tabulated() {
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

// scan returns the nearest cities, nearest first, and all that it looked at.
func (l *neighbourLists) scan(city int) (nearest, all []candidate) {
	const most = nearestNeighbours + spreadNeighbours
	nearest, all = make([]candidate, 0, most+1), l.remaining[:0]
	worst := math.Inf(1)
	for step, open := 1, true; open; step++ {
		open = false
		for _, i := range [...]int{l.rank[city] + step, l.rank[city] - step} {
			if i < 0 || i >= l.n {
				continue
			}
			if !l.tabulated() {
				if gap := l.points[l.sweep[i]][l.axis] - l.points[city][l.axis]; gap*gap >= worst {
					continue
				}
			}
			c := candidate{l.sweep[i], l.remoteness(city, l.sweep[i])}
			if all, open = append(all, c), true; c.far >= worst {
				continue
			}
			at := len(nearest)
			for at > 0 && c.far < nearest[at-1].far {
				at--
			}
			if nearest = slices.Insert(nearest, at, c); len(nearest) >= most {
				nearest, worst = nearest[:most], nearest[most-1].far
			}
		}
	}
	l.remaining = all
	return nearest, all
}

// find takes the nearest cities, and then again and again the nearest one that is no
// nearer to any taken. In a clustered instance, those link the clusters.
func (l *neighbourLists) find(city int) []neighbour {
	nearest, remaining := l.scan(city)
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
	slices.SortStableFunc(list, func(a, b neighbour) int { return cmp.Compare(a.distance, b.distance) })
	return list
}

// nearestTour goes from a city to the nearest one not yet visited, and so on. It counts
// an evaluation for each city, and returns nil if the budget ends.
func (l *neighbourLists) nearestTour(b problems.Budget, city int) []int {
	order, position := problems.Identity(l.n), problems.Identity(l.n)
	for i := range order {
		if !b.Spend(1) {
			return nil
		}
		other := order[i]
		at := position[city]
		order[i], order[at], position[other], position[city] = city, other, at, i
		list := l.of(city)
		if k := slices.IndexFunc(list, func(n neighbour) bool { return position[n.city] > i }); k >= 0 {
			city = list[k].city
			continue
		}
		least := math.Inf(1)
		for _, other := range order[i+1:] {
			if far := l.remoteness(order[i], other); far < least {
				city, least = other, far
			}
		}
	}
	return order
}
