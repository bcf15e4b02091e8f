// Package lab runs, stores and shows the researcher's runs and experiments.
package lab

import "github.com/permlab/permlab/gomea/search"

// A Result is the outcome of a run, as the store keeps it.
type Result struct {
	search.Result
}

// LoadSnapshots returns the run's snapshots. Those of a stored run are read only here.
func (r *Result) LoadSnapshots() ([]search.Snapshot, error) { return r.Snapshots, nil }

// Results returns r alone, so that a result is a Source.
func (r *Result) Results() ([]*Result, error) { return []*Result{r}, nil }

// A Source is anything that plots and tables can be made from: a Run, an
// Experiment, a Store or a Result.
type Source interface {
	// Results returns the source's runs, computing those that are not stored.
	// Runs that were interrupted or failed are among them, marked by their Stop.
	Results() ([]*Result, error)
}
