// Package lab runs, stores and shows the researcher's runs and experiments.
//
// Each notebook cell is a new process, so declare a cheap description, a [Run] or
// an [Experiment], and ask for its result wherever it is needed. The first call
// computes and stores it; later ones load it.
//
// A stored run is reused only while its problem, algorithm, budget and seed are
// what they were. For an objective or algorithm written in a notebook, that
// covers the code that it reaches and the data that this code sees. Outside a
// notebook such code cannot be examined, so its runs are always made anew.
package lab
