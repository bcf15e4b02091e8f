package plots

import (
	"fmt"
	"maps"
	"slices"

	"github.com/permlab/permlab/kernel/internal/compare"
	"github.com/permlab/permlab/kernel/lab"
	"github.com/permlab/permlab/kernel/plots/internal/figure"
	"github.com/permlab/permlab/problems"
)

// Gantt plots the schedule of a run's best order, for a flow shop, a job shop,
// order acceptance, or any problem with the method of problems.Schedule. Each
// machine has a row; if there is only one machine, each job has. It takes XRange.
func Gantt(run lab.Source) Figure {
	return plot("Gantt", "XRange", func(settings) (*figure.Figure, error) {
		r, err := oneRun(run)
		if err != nil {
			return nil, err
		}
		if r.Best == nil {
			return nil, fmt.Errorf("%s on %s has no order (%s)", r.Algorithm, r.Problem.Name, r.Stop)
		}
		p, err := r.LoadProblem()
		if err != nil {
			return nil, err
		}
		scheduler, ok := problems.As[problems.Scheduler](p)
		if !ok {
			return nil, fmt.Errorf("%s has no schedule; flow shops, job shops and order acceptance do", r.Problem.Name)
		}
		schedule, err := scheduler.Schedule(r.Best)
		if err != nil {
			return nil, err
		}
		f := about(r)
		f.Title += fmt.Sprintf(": %s %s", r.Problem.Objective, compare.Exact(r.Value))
		return f, gantt(f, schedule)
	})
}

// jobColors is the number of jobs that have a colour to themselves.
const jobColors = 16

func gantt(f *figure.Figure, s problems.Schedule) error {
	byJob := len(s.Machines) == 1
	p := figure.Panel{X: figure.Axis{Label: "Time", Zero: true}, Y: figure.Axis{Label: "Machine", Categories: s.Machines}}
	if byJob {
		p.Y = figure.Axis{Label: "Job", Categories: []string{}}
	}
	setups := figure.Mark{Kind: figure.Boxes, Key: "setup", Style: figure.Style{Color: figure.Tint(figure.Grey, 0.5)}}
	// A job keeps its colour from one schedule to the next if there are enough. If not,
	// colours go by first appearance, so that jobs that follow each other differ.
	ownColors := !byJob && len(s.Jobs) <= jobColors
	var jobs []figure.Mark
	turn := map[int]int{}
	for _, op := range s.Operations {
		if op.Job < 0 || op.Job >= len(s.Jobs) || op.Machine < 0 || op.Machine >= len(s.Machines) {
			return fmt.Errorf("the schedule puts job %d on machine %d, but has labels for %d jobs and %d machines", op.Job, op.Machine, len(s.Jobs), len(s.Machines))
		}
		job := s.Jobs[op.Job]
		if _, ok := turn[op.Job]; !ok {
			if turn[op.Job] = len(turn); byJob {
				p.Y.Categories = append(p.Y.Categories, job)
			}
		}
		k, y := turn[op.Job]%jobColors, float64(op.Machine)
		if byJob {
			k, y = 0, float64(turn[op.Job])
		} else if ownColors {
			k = op.Job
		}
		for len(jobs) <= k {
			k := len(jobs)
			m := solid(k, "job "+job)
			if ownColors {
				m.Key = "job " + s.Jobs[k]
			}
			if m.Color, m.Width = figure.Tint(m.Edge, []float64{0.5, 0.18}[k/8]), 0.4; len(s.Operations) > 1000 {
				m.Color, m.Width = figure.Tint(m.Edge, []float64{0.8, 0.45}[k/8]), 0 // outlines would hide the boxes
			}
			jobs = append(jobs, m)
		}
		m := &jobs[k]
		if m.Pair(op.Start, y-0.38, op.End, y+0.38); !byJob {
			m.Text = append(m.Text, job)
		}
		m.Tips = append(m.Tips, fmt.Sprintf("job %s\n%.10g to %.10g", job, op.Start, op.End))
		if op.Setup > 0 {
			setups.Pair(op.Start-op.Setup, y-0.2, op.Start, y+0.2)
			setups.Tips = append(setups.Tips, fmt.Sprintf("setup for job %s\n%.10g", job, op.Setup))
		}
	}

	if byJob && jobs != nil {
		jobs[0].Key = "processing"
	}
	for _, job := range slices.Sorted(maps.Keys(turn)) {
		if ownColors {
			f.Legend = append(f.Legend, keyOf(jobs[job]))
		} else if k := turn[job]; k < len(jobs) && (byJob || len(turn) <= jobColors) {
			f.Legend = append(f.Legend, keyOf(jobs[k]))
		}
	}
	if setups.X != nil {
		f.Legend = append(f.Legend, keyOf(setups))
	}
	var rejected []string
	for _, job := range s.Rejected {
		if job >= 0 && job < len(s.Jobs) {
			rejected = append(rejected, s.Jobs[job])
		}
	}
	if rejected != nil {
		f.Notes = append(f.Notes, "Rejected: "+compare.List(rejected, 30)+".")
	}
	if len(p.Y.Categories) == 0 {
		p.Y.Categories = []string{""}
	}
	p.Row, p.Marks = min(15, 280/float64(len(p.Y.Categories))), append(jobs, setups)
	f.Panels, f.Wide = []figure.Panel{p}, true
	return nil
}
