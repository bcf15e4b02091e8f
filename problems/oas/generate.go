package oas

import (
	"fmt"
	"math"

	"github.com/permlab/permlab/problems/internal/meta"
	"github.com/permlab/permlab/problems/internal/taillard"
)

// Generate returns an instance in the manner of Cesaret, Oğuz and Salman (2012),
// whose tardiness factor tau and due date range r run from 0.1 to 0.9. It does
// not reproduce their files.
//
// Processing times and revenues are uniform on 1..20, and setups on 1..10. With Q
// the total processing time, a release is uniform up to tau·Q, and a slack on
// Q·(1 - tau ± r/2). A job is due after its release, its longest setup, and the
// larger of its slack and its processing time. Its deadline is r times its
// processing time later, rounded up, and by then it has lost all its revenue.
func Generate(n int, tau, r float64, seed uint64, o Objective) (*Problem, error) {
	if err := meta.CheckSquare(n, "jobs"); err != nil {
		return nil, fmt.Errorf("oas: %w", err)
	}
	if !(tau >= 0 && tau <= 1 && r > 0 && r <= 1) {
		return nil, fmt.Errorf("oas: tau is %v and r is %v; both must lie from 0 to 1, and r must not be 0", tau, r)
	}
	g := taillard.New(seed)
	draw := func(low, high float64) []float64 {
		values := make([]float64, n)
		for j := range values {
			values[j] = float64(g.Between(int(math.Round(low)), int(math.Round(high))))
		}
		return values
	}
	d := Data{Processing: draw(1, 20), Revenue: draw(1, 20), FirstSetup: draw(1, 10)}
	q := 0.0
	for _, processing := range d.Processing {
		q += processing
		d.Setup = append(d.Setup, draw(1, 10))
	}
	d.Release = draw(0, tau*q)
	for j, slack := range draw(q*(1-tau-float64(r/2)), q*(1-tau+float64(r/2))) {
		setup := d.FirstSetup[j]
		for i, row := range d.Setup {
			if i != j {
				setup = max(setup, row[j])
			}
		}
		due := d.Release[j] + setup + max(slack, d.Processing[j])
		grace := max(1, math.Ceil(float64(r*d.Processing[j])-1e-9))
		d.Due, d.Deadline = append(d.Due, due), append(d.Deadline, due+grace)
		d.Weight = append(d.Weight, math.Round(d.Revenue[j]/grace*1e4)/1e4)
	}
	p, err := build(fmt.Sprintf("oas-%d-%v-%v-%d", n, tau, r, seed), d, o)
	return meta.Wrap("oas", p, err)
}
