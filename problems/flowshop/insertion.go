package flowshop

// A makespanInserter finds the best place for a job in O(n·m), as in Taillard,
// "Some efficient heuristic methods for the flow shop sequencing problem",
// EJOR 47, 1990.
type makespanInserter struct {
	p     *Problem
	tails []int64 // row i: the time from each machine's start of job i to the end
	front []int64
}

func newMakespanInserter(p *Problem) *makespanInserter {
	return &makespanInserter{p, make([]int64, p.n*p.m), make([]int64, p.m)}
}

// best returns the first of the places 0..len(order) at which job gives the
// least makespan, and that makespan. The order may be partial and lacks job.
func (s *makespanInserter) best(order []int, job int) (place int, makespan int64) {
	m, times := s.p.m, s.p.times
	clear(s.tails[len(order)*m:][:m])
	for i := len(order) - 1; i >= 0; i-- {
		row := times[order[i]*m:][:m]
		later, here := s.tails[(i+1)*m:][:len(row)], s.tails[i*m:][:len(row)]
		var rest int64
		for k := len(row) - 1; k >= 0; k-- {
			rest = max(rest, later[k]) + row[k]
			here[k] = rest
		}
	}
	front := s.front
	clear(front)
	own := times[job*m:][:len(front)]
	for i := range len(order) + 1 {
		next := own // past the end, any row will do
		if i < len(order) {
			next = times[order[i]*m:]
		}
		next, tails := next[:len(front)], s.tails[i*m:][:len(front)]
		var inserted, head, span int64
		for k, free := range front {
			inserted = max(inserted, free) + own[k]
			span = max(span, inserted+tails[k])
			head = max(head, free) + next[k]
			front[k] = head
		}
		if i == 0 || span < makespan {
			place, makespan = i, span
		}
	}
	return place, makespan
}
