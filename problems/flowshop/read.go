package flowshop

import (
	"io"

	"github.com/permlab/permlab/problems/internal/format"
)

// Read returns the instances in a file: Taillard's, OR-Library's or VRF's; the size
// followed by a row per machine or per job; or a table of times, with or without
// names. A problem's Notes say what was doubtful.
func Read(r io.Reader, o Objective) ([]*Problem, error) {
	source, content, err := format.Read(r, format.FlowShop)
	if err != nil {
		return nil, err
	}
	all := make([]*Problem, len(content.Shops))
	for i, s := range content.Shops {
		if !s.Flow() {
			return nil, source.Errorf(s.Line, "the jobs do not all take the machines in order, so this is a job shop")
		}
		p, err := build(s.Jobs, s.Machines, s.Times, o)
		if err != nil {
			return nil, source.Errorf(s.Line, "%w", err)
		}
		p.name, p.jobs, p.machines, p.notes = s.Name, s.JobNames, s.MachineNames, source.Notes(p.notes)
		all[i] = p
	}
	return all, nil
}

// ReadSolution reads an order of the jobs, by their names or by their numbers from
// 0 or 1. The note, if any, says how a doubtful file was understood.
func (p *Problem) ReadSolution(r io.Reader) (order []int, note string, err error) {
	return format.Order(r, p.n, p.jobs)
}

// WriteSolution writes the jobs on one line, counted from 0.
func (p *Problem) WriteSolution(w io.Writer, order []int) error {
	return format.WriteOrder(w, order, p.n, format.FromZero, "", " ", "\n")
}
