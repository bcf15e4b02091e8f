package lab

import (
	"errors"
	"fmt"
)

// SoFar returns what the store has of a source, and never computes. Runs that are
// being made, or were interrupted or killed, are there with their best order so far,
// and those that have not begun are [Missing]. So you can stop, look and go on, or
// watch from another notebook:
//
//	lab.Show(lab.SoFar(study), plots.Convergence(lab.SoFar(study)))
//
// The source must be one of this package's, since any other might compute.
func SoFar(source Source) Source { return soFar{source} }

type soFar struct{ source Source }

func (s soFar) Results() ([]*Result, error) {
	switch source := s.source.(type) {
	case nil:
		return nil, errors.New("lab: a source is nil")
	case Run:
		source.Rerun = false
		return storedResults(source.tasks())
	case Experiment:
		source.Rerun = false
		return storedResults(source.tasks())
	case *Run:
		return SoFar(*source).Results()
	case *Experiment:
		return SoFar(*source).Results()
	case joined:
		parts := make(joined, len(source))
		for i, part := range source {
			parts[i] = SoFar(part)
		}
		return parts.Results()
	case Store, *Result, Results, imported, soFar:
		return source.Results()
	default:
		return nil, fmt.Errorf("lab: SoFar cannot tell whether a %T would compute; give it the Run, Experiment or Store", source)
	}
}

func storedResults(b batch, err error) ([]*Result, error) {
	if err != nil {
		return nil, err
	}
	defer b.use()()
	for _, t := range b {
		t.options.NoSnapshots = true // a run without them is there all the same
	}
	pending, err := b.load()
	if err != nil {
		return nil, err
	}
	for _, t := range pending {
		if doubt := t.doubt(); doubt != nil {
			return nil, fmt.Errorf("lab: no stored run can be told to be this one, since %w. Set Version, or look at all that is stored with lab.Store(%q)", doubt, t.store.Dir)
		}
	}
	return distinguish(b.results())
}
