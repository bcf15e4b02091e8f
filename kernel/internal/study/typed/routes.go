package typed

import "github.com/permlab/permlab/problems"

// route returns the length of a path from node 0 to a last node. Item i is node i+1.
func route(name string, items, last int, distance [][]float64) problems.Problem {
	return problems.Steps[int]{
		Name: name, Items: items, End: func(at *int) float64 { return distance[*at][last] },
		Step: func(at *int, item int) float64 {
			cost := distance[*at][item+1]
			*at = item + 1
			return cost
		},
	}
}

// sequentialOrdering reads TSPLIB's matrix, in which -1 at (i, j) puts j before i.
func sequentialOrdering(name string, data []float64) (p problems.Problem, pairs [][2]int) {
	n := int(data[0])
	data = data[1:]
	distance := rows[float64](&data, n, n)
	for i := 1; i < n-1; i++ {
		for j := 1; j < n-1; j++ {
			if distance[i][j] == -1 {
				pairs = append(pairs, [2]int{j - 1, i - 1})
			}
		}
	}
	return route(name, n-2, n-1, distance), pairs
}

// timeWindows returns a tour from a depot, and the sum of the times by which it is late.
func timeWindows(name string, data []float64) (p problems.Problem, lateness func([]int) float64) {
	n := int(data[0])
	data = data[1:]
	distance := rows[float64](&data, n, n)
	windows := rows[float64](&data, n, 2)
	return route(name, n-1, 0, distance), func(order []int) (late float64) {
		at, clock := 0, 0.0
		for _, item := range order {
			clock, at = max(clock+distance[at][item+1], windows[item+1][0]), item+1
			late += max(0, clock-windows[at][1])
		}
		return late + max(0, clock+distance[at][0]-windows[0][1])
	}
}
