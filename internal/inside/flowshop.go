package inside

// Greedy holds the settings of the flow shop's iterated greedy search. The zero
// value has the published ones.
type Greedy struct {
	// Removals is the number of jobs that each step takes out; below 1 it is 4.
	Removals int
	// Temperature is in the problem's units. Unless it is positive, it is 0.04
	// times the mean processing time.
	Temperature float64
	// FromBest compares each result with the best order, not the current one, and
	// goes back to the best if the result is rejected.
	FromBest bool
}

// A Perturbation says how the flow shop's iterated RZ search leaves a local optimum.
type Perturbation struct {
	// Removals is the number of random jobs to take out and put back at their best places.
	Removals int
	// Moves is the number of random jobs to move to random places.
	Moves int
	// Lambda is the temperature, in tenths of the mean processing time.
	Lambda float64
}
