package lab

import (
	"context"
	"fmt"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
)

// A Run describes one run of an algorithm on a problem. Declaring it costs nothing.
type Run struct {
	Problem   problems.Problem
	Algorithm search.Algorithm
	// Options holds the budget and the seed.
	Options search.Options
	// Store is where the run is kept.
	Store Store
	// Rerun makes the run anew, once in each cell, and replaces the stored one.
	Rerun bool
	// Version is your word that your own objective, algorithm and their data stay
	// the same for as long as this text does. With it the run is reused and resumed
	// anywhere, also where that cannot be proved: outside a notebook, or with a
	// simulator or a noisy objective. Built-in problems and algorithms need none.
	Version string
}

// Result loads the run, or else makes and stores it while showing its progress.
//
// An interrupt is no error: the result has the best order so far, is stored as
// interrupted, and never passes for a finished run. The process then starts no further
// runs. The next call goes on from the logged values of a slow objective, also after a kill.
// If the run fails or cannot be stored, the error comes with the best so far, if any.
func (r Run) Result() (*Result, error) {
	ctx, release := interruptible()
	defer release()
	return r.ResultContext(ctx)
}

// ResultContext is like Result, but is interrupted by ctx and not by signals.
func (r Run) ResultContext(ctx context.Context) (*Result, error) {
	b, err := r.tasks()
	if err != nil {
		return nil, err
	}
	defer b.use()()
	pending, err := b.load()
	if err == nil {
		err = pending.compute(ctx, 1, 0)
	}
	result := b.results()[0]
	switch {
	case err != nil:
	case result.Stop == Missing:
		err = fmt.Errorf("lab: %s was not started, because of an interrupt", result.title())
	case result.Err != nil:
		err = fmt.Errorf("lab: %s failed: %w", result.title(), result.Err)
	}
	if result.Best == nil || err != nil && result.Loaded {
		return nil, err
	}
	return result, err
}

func (r Run) tasks() (batch, error) {
	in, err := newInstance(r.Problem, r.Version)
	if err != nil {
		return nil, err
	}
	m, err := newMethod(r.Algorithm, r.Version)
	if err != nil {
		return nil, err
	}
	t, err := newTask(in, m, r.Options, r.Store.open(), "")
	if err != nil {
		return nil, err
	}
	t.rerun = r.Rerun
	return batch{t}, nil
}

// Results returns the run's Result, so that a run is a Source.
func (r Run) Results() ([]*Result, error) {
	result, err := r.Result()
	if result == nil {
		return nil, err
	}
	if result.Stop == search.Interrupted {
		notice("%s was interrupted; this is its best so far.", result.title())
	}
	return []*Result{result}, err
}
