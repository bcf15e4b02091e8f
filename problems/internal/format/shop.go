package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/permlab/permlab/internal/text"
)

// A Shop is a flow-shop or job-shop instance in one of the benchmark layouts.
type Shop struct {
	Name           string
	Line           int // that of its size
	Jobs, Machines int
	Times          []float64 // job by job, in the order of the steps
	Routes         []int     // each step's machine, from 0
}

// Flow reports whether every job takes the machines in their own order.
func (s Shop) Flow() bool {
	for i, machine := range s.Routes {
		if machine != i%s.Machines {
			return false
		}
	}
	return true
}

// Shops reads every instance of a file. Each begins with a line that gives the
// jobs, the machines and perhaps seeds and bounds, and goes on in one of the
// layouts that readShop knows.
func Shops(f *text.File) ([]Shop, error) {
	blocks, err := Blocks(f)
	if err != nil {
		return nil, err
	}
	if len(blocks) == 0 {
		return nil, f.Errorf(0, "there is no line of numbers")
	}
	var shops []Shop
	for len(blocks) > 0 {
		head, body, name := blocks[0].Lines[0], blocks[0].Rest(), instanceName(blocks[0].Above)
		blocks = blocks[1:]
		if len(body.Lines) == 0 && len(blocks) > 0 { // after "processing times" or "Times"
			if err := stray(f, blocks[0].Above); err != nil {
				return nil, err
			}
			body, blocks = blocks[0], blocks[1:]
		}
		routed := len(blocks) > 0 && slices.ContainsFunc(blocks[0].Above, func(l text.Line) bool { return text.Key(l.Text) == "machines" })
		if routed {
			body.Lines, body.Below, blocks = slices.Concat(body.Lines, blocks[0].Lines), blocks[0].Below, blocks[1:]
		}
		s, err := readShop(f, head, body, routed)
		if err != nil {
			return nil, err
		}
		if s.Name = name; name == "" {
			s.Name = Stem(f)
			if len(shops) > 0 || len(blocks) > 0 {
				s.Name += fmt.Sprintf("#%d", len(shops)+1)
			}
		}
		shops = append(shops, s)
	}
	return shops, nil
}

// instanceName finds OR-Library's line "instance NAME".
func instanceName(above []text.Line) string {
	for _, l := range slices.Backward(above) {
		words := strings.FieldsFunc(l.Text, func(r rune) bool { return strings.ContainsRune(" \t#,;:|\"", r) })
		if len(words) == 2 && strings.EqualFold(words[0], "instance") && !l.Comment() {
			return words[1]
		}
	}
	return ""
}

// readShop tells the layouts apart by the count of their numbers: a row of times
// per machine; a row of machine-time pairs per job; or a row of times per job and
// then a row of machines per job.
func readShop(f *text.File, head text.Line, body Block, routed bool) (Shop, error) {
	if len(head.Values) < 2 || len(head.Values) > 6 {
		return Shop{}, f.Errorf(head.Number, "this line has %d numbers, but an instance begins with its numbers of jobs and machines", len(head.Values))
	}
	n, jobsErr := Size(f, head.Number, head.Values[0], "jobs")
	m, machinesErr := Size(f, head.Number, head.Values[1], "machines")
	if err := cmp.Or(jobsErr, machinesErr); err != nil {
		return Shop{}, err
	}
	s, size := Shop{Line: head.Number, Jobs: n, Machines: m}, n*m
	if len(body.Lines) == 0 {
		return s, cmp.Or(stray(f, body.Below), f.Errorf(head.Number, "no times follow the size"))
	}
	// Half a file of pairs or of a job shop has as many numbers as a whole matrix.
	double := routed || len(head.Values) == 6 || len(body.Lines[0].Values) == 2*m && (2*m != n || paired(body, m))
	values := body.Values()
	if i := slices.IndexFunc(values, func(v float64) bool { return v < 0 }); i >= 0 {
		return s, f.Errorf(body.LineOf(int64(i)), "%v is negative", values[i])
	}
	switch {
	case len(values) == 2*size:
		return s, s.readRoutes(f, body, values, routed || body.Shaped(2*n, m) && !paired(body, m))
	case double:
		return s, body.Mismatch(f, int64(2*size), fmt.Sprintf("%d jobs on %d machines must have %d, a machine and a time for each step", n, m, 2*size))
	case len(values) != size:
		return s, body.Mismatch(f, int64(size), fmt.Sprintf("%d jobs on %d machines must have %d times, or twice that with machine numbers", n, m, size))
	case n == 2 && body.Shaped(m, 2) && len(head.Values) == 2 && strings.ContainsAny(head.Text, ",;"):
		return s, f.Errorf(head.Number, "this line may be the size of a matrix or the first job of a spreadsheet; part a size with a space, or put a row of machine names above a job")
	case n != m && min(n, m) > 1 && body.Shaped(n, m):
		return s, f.Errorf(head.Number, "for %d jobs and %d machines this layout has a row per machine, but there are %d rows of %d: "+
			"the matrix may be transposed; if its rows are jobs, put a row of machine names in place of this line", n, m, n, m)
	}
	s.Times, s.Routes = make([]float64, size), make([]int, size)
	for i := range size {
		s.Times[i], s.Routes[i] = values[i%m*n+i/m], i%m
	}
	return s, nil
}

// paired reports whether a block begins with a job's m machine-time pairs.
func paired(b Block, m int) bool {
	values := Block{Lines: b.Lines[:min(len(b.Lines), 2*m)]}.Values()
	if len(values) < 2*m || m < 2 {
		return false
	}
	machines := make([]float64, m)
	for k := range machines {
		machines[k] = values[2*k]
	}
	slices.Sort(machines)
	return counts(machines) && machines[0] <= 1
}

// counts reports whether each value is one more than the one before.
func counts(values []float64) bool {
	for i, v := range values {
		if v != values[0]+float64(i) {
			return false
		}
	}
	return true
}

// readRoutes takes machines that count from 0 or from 1.
func (s *Shop) readRoutes(f *text.File, body Block, values []float64, twoMatrices bool) error {
	m, size := s.Machines, s.Jobs*s.Machines
	at := func(i int) (machine, time int) {
		if twoMatrices {
			return size + i, i
		}
		return 2 * i, 2*i + 1
	}
	base := 1
	for k := range m {
		if machine, _ := at(k); values[machine] == 0 {
			base = 0
		}
	}
	s.Times, s.Routes = make([]float64, size), make([]int, size)
	visitor := make([]int, m) // the last job on each machine, from 1
	for i := range size {
		where, time := at(i)
		v := values[where] - float64(base)
		if !isSize(v+1) || v >= float64(m) {
			return f.Errorf(body.LineOf(int64(where)), "there is no machine %v; they count from %d to %d", values[where], base, base+m-1)
		}
		if visitor[int(v)] == i/m+1 {
			return f.Errorf(body.LineOf(int64(where)), "the job visits machine %v twice", values[where])
		}
		visitor[int(v)] = i/m + 1
		s.Times[i], s.Routes[i] = values[time], int(v)
	}
	return nil
}
