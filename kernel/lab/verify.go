package lab

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/internal/registry"
	"github.com/permlab/permlab/kernel/lab/internal/fingerprint"
	"github.com/permlab/permlab/kernel/lab/internal/progress"
	"github.com/permlab/permlab/problems"
)

// A Verification says what [Verify] found.
type Verification struct {
	// Evaluated counts the orders that have their stored value, and Repeated the
	// runs that were made again with the same order and trace.
	Evaluated, Repeated int
	// Faults has a sentence for each thing that is wrong.
	Faults []string
	// Unchecked counts the runs that a check could not be applied to, by reason.
	Unchecked map[string]int
}

// Verify evaluates each run's order again, and makes a sample of the runs again
// to see that they repeat. The sample is spread over the algorithms, and leaves
// out timed runs. The error is not nil if there is a fault, or nothing to check.
//
// A [Store] alone does not hold your own objectives and algorithms; to check
// their runs, verify the Run or Experiment that declares them.
func Verify(source Source, sample int) (*Verification, error) {
	v := &Verification{Unchecked: map[string]int{}}
	results, err := v.read(source)
	if err != nil {
		return nil, err
	}
	ctx, release := interruptible()
	defer release()
	var repeatable []*Result
	for _, runs := range groupBy(results, func(r *Result) string { return r.Problem.Name }) {
		repeatable = append(repeatable, v.evaluate(runs)...)
	}
	chosen := v.choose(repeatable, sample)
	var done atomic.Int64
	stop := progress.Show(func() progress.State {
		return progress.State{Done: float64(done.Load()) / float64(max(1, len(chosen))), Text: fmt.Sprintf("%d of %d runs repeated", done.Load(), len(chosen))}
	})
	for _, r := range chosen {
		v.repeat(ctx, r)
		done.Add(1)
	}
	stop()
	switch {
	case len(v.Faults) > 0:
		err = fmt.Errorf("lab: verification found %s", plural(len(v.Faults), "fault"))
	case ctx.Err() != nil:
		err = errors.New("lab: verification was interrupted")
	case v.Evaluated == 0:
		err = errors.New("lab: there was no run that could be verified")
	}
	return v, err
}

// read counts as faults the files that a store sets aside.
func (v *Verification) read(source Source) ([]*Result, error) {
	s, ok := source.(Store)
	if !ok {
		return Join(source).Results()
	}
	folder, damaged := s.open(), make(chan string)
	folder.Damaged = func(path string, cause error) {
		damaged <- fmt.Sprintf("%s is damaged and was set aside: %v", path, cause)
	}
	var results []*Result
	var err error
	go func() {
		defer close(damaged)
		results, err = s.read(folder)
	}()
	for fault := range damaged {
		v.Faults = append(v.Faults, fault)
	}
	slices.Sort(v.Faults)
	return results, err
}

func (v *Verification) fault(r *Result, format string, a ...any) {
	v.Faults = append(v.Faults, cmp.Or(r.File, r.title())+": "+fmt.Sprintf(format, a...))
}

// evaluate checks the runs on one problem, and returns the sound ones that should repeat.
func (v *Verification) evaluate(runs []*Result) (repeatable []*Result) {
	p, err := runs[0].reopen()
	var resolved problems.Problem
	if err == nil {
		resolved, err = problems.Resolve(p)
	}
	if errors.Is(err, errChanged) {
		v.fault(runs[0], "%s", strings.TrimPrefix(err.Error(), "lab: "))
		return nil
	}
	for _, r := range runs {
		if r.Best == nil {
			v.Unchecked["without an order: "+string(r.Stop)]++
			continue
		}
		if err != nil {
			v.Unchecked["not evaluated: "+strings.TrimPrefix(err.Error(), "lab: ")]++
			continue
		}
		stored := score{r.Value, r.Violation}
		switch got, err := evaluate(resolved, r.Best); {
		case err != nil:
			v.fault(r, "%v", err)
		case got != stored && isNoisy(resolved, r.Best, got):
			v.Unchecked["of a noisy objective"]++
		case got != stored:
			v.fault(r, "its order has the value %s, not %s", got, stored)
		default:
			if v.Evaluated++; r.Complete() && r.Options.Time == 0 && r.record != nil {
				r.problem, repeatable = p, append(repeatable, r)
			}
		}
	}
	return repeatable
}

// isNoisy reports whether an order that has just had a value soon has another.
func isNoisy(p problems.Problem, order []int, first score) bool {
	for range 3 {
		if again, err := evaluate(p, order); err == nil && again != first && !math.IsNaN(again.value) {
			return true
		}
	}
	return false
}

// choose takes runs from each algorithm in turn. Keys are hashes, so their order is as good as random.
func (v *Verification) choose(results []*Result, sample int) (chosen []*Result) {
	slices.SortStableFunc(results, func(a, b *Result) int { return cmp.Compare(a.record.Key, b.record.Key) })
	var groups [][]*Result
	for _, runs := range groupBy(results, func(r *Result) string { return r.record.Algorithm.Identity }) {
		a := runs[0].rebuild()
		if a == nil {
			v.Unchecked["not repeated: "+runs[0].Algorithm+" cannot be built from its name and settings in this version"] += len(runs)
			continue
		}
		for _, r := range runs {
			r.algorithm = a
		}
		groups = append(groups, runs)
	}
	for round := 0; len(chosen) < sample && round < len(results); round++ {
		for _, runs := range groups {
			if round < len(runs) && len(chosen) < sample {
				chosen = append(chosen, runs[round])
			}
		}
	}
	return chosen
}

// rebuild returns the run's algorithm, or nil if nothing has its identity.
func (r *Result) rebuild() search.Algorithm {
	if r.algorithm != nil {
		return r.algorithm
	}
	stored := r.record.Algorithm
	a, err := registry.New(stored.Name, nil)
	if err != nil {
		return nil
	}
	defaults := fingerprint.Settings(a)
	var settings []string
	for name, value := range stored.Settings {
		if defaults[name] != value {
			settings = append(settings, name+"="+value)
		}
	}
	if a, err = registry.New(stored.Name, settings); err != nil || fingerprint.Algorithm(a, "").Digest != stored.Identity {
		return nil
	}
	return a
}

func (v *Verification) repeat(ctx context.Context, r *Result) {
	o := r.Options
	o.NoSnapshots = true
	again, err := search.Solve(ctx, r.problem, r.algorithm, o)
	samePoint := func(a, b search.Point) bool { return a.Evaluations == b.Evaluations && a.Value == b.Value }
	switch {
	case ctx.Err() != nil:
	case err != nil:
		v.fault(r, "made again, it fails: %v", err)
	case again.Value != r.Value || again.Evaluations != r.Evaluations:
		v.fault(r, "made again, it gives %s after %d evaluations, not %s after %d", number(again.Value), again.Evaluations, number(r.Value), r.Evaluations)
	case !slices.Equal(again.Best, r.Best) || !slices.EqualFunc(again.Trace, r.Trace, samePoint):
		v.fault(r, "made again, it has another order or trace")
	default:
		v.Repeated++
	}
}

// Display returns the findings for [Show].
func (v *Verification) Display() (map[string]any, error) { return v.card().bundle(), nil }

// String returns the findings, one a line.
func (v *Verification) String() string { return v.card().String() }

func (v *Verification) card() card {
	c := card{title: "Verification"}
	c.add("evaluated", "%s with the stored value", plural(v.Evaluated, "order"))
	c.add("repeated", "%s with the same order and trace", plural(v.Repeated, "run"))
	for _, reason := range slices.Sorted(maps.Keys(v.Unchecked)) {
		c.add("unchecked", "%s %s", plural(v.Unchecked[reason], "run"), reason)
	}
	for _, fault := range v.Faults {
		c.add("fault", "%s", fault)
	}
	return c
}
