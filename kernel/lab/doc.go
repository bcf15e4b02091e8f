// Package lab runs, stores and shows the researcher's runs and experiments.
//
// Each notebook cell is a new process, so declare a cheap description, a [Run] or
// an [Experiment], and ask for its result wherever it is needed. The first call
// computes and stores it; later ones load it.
//
// A stored run is reused only while its problem, algorithm, budget and seed are
// what they were. For an objective or algorithm written in a notebook, that
// covers the code that it reaches and the data that this code sees. Where that
// cannot be proved, as outside a notebook or with a simulator, the run is made anew
// on every call, unless [Run.Version] gives your word for it.
//
// The run of a slow objective goes on where it stopped, and [SoFar] shows what
// there is of it meanwhile.
package lab
