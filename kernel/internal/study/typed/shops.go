package typed

import (
	"math"
	"slices"

	"github.com/permlab/permlab/problems"
)

// A shopState has the times at which the machines are free, less that of the last one.
type shopState struct {
	free [20]int32
	last int32 // the job before, from 1
}

// settle makes the times relative again, and returns what the makespan has grown by.
func (s *shopState) settle(m int) float64 {
	growth := s.free[m-1]
	for i := range m {
		s.free[i] -= growth
	}
	return float64(growth)
}

func setups(name string, data []float64) problems.Problem {
	n, m := int(data[0]), int(data[1])
	data = data[2:]
	times := rows[int32](&data, n, m)
	setup := make([]int32, (n+1)*n*m) // by earlier job from 1, job and machine
	for i := range m {
		for earlier, row := range rows[int32](&data, n, n) {
			for job, time := range row {
				setup[((earlier+1)*n+job)*m+i] = time
			}
		}
	}
	return problems.Steps[shopState]{Name: name, Items: n, Step: func(s *shopState, job int) float64 {
		arrives, setup := int32(math.MinInt32), setup[(int(s.last)*n+job)*m:][:m]
		for i, time := range times[job] {
			arrives = max(arrives, s.free[i]+setup[i]) + time
			s.free[i] = arrives
		}
		s.last = int32(job + 1)
		return s.settle(m)
	}}
}

func blocking(name string, times [][]int32) problems.Problem {
	m := len(times[0])
	return problems.Steps[shopState]{Name: name, Items: len(times), Step: func(s *shopState, job int) float64 {
		leaves := s.free[0]
		for i, time := range times[job] {
			if leaves += time; i+1 < m {
				leaves = max(leaves, s.free[i+1])
			}
			s.free[i] = leaves
		}
		return s.settle(m)
	}}
}

// noWait's state is the job before, from 1. A job costs its delay after that one.
func noWait(name string, times [][]int32) problems.Problem {
	n := len(times)
	delay, total := make([]float64, (n+1)*n), make([]float64, n+1)
	for a, first := range times {
		for b, second := range times {
			var ahead, most int32
			for i := range first {
				ahead += first[i]
				most = max(most, ahead)
				ahead -= second[i]
			}
			delay[(a+1)*n+b] = float64(most)
		}
		for _, time := range first {
			total[a+1] += float64(time)
		}
	}
	return problems.Steps[int]{
		Name: name, Items: n, End: func(last *int) float64 { return total[*last] },
		Step: func(last *int, job int) float64 {
			cost := delay[*last*n+job]
			*last = job + 1
			return cost
		},
	}
}

// tardiness is Cicirello's one machine with weights and setups, of 60 jobs.
func tardiness(name string, data []float64) problems.Problem {
	const n = 60
	columns := rows[int32](&data, 3, n)
	times, weights, due, setup := columns[0], columns[1], columns[2], make([]int32, (n+1)*n)
	for row := range slices.Chunk(data, 3) {
		setup[int(row[0]+1)*n+int(row[1])] = int32(row[2])
	}
	type state struct{ clock, last int32 }
	return problems.Steps[state]{Name: name, Items: n, Step: func(s *state, job int) float64 {
		s.clock += setup[int(s.last)*n+job] + times[job]
		s.last = int32(job + 1)
		return float64(weights[job] * max(0, s.clock-due[job]))
	}}
}
