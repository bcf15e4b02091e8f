package tsp

// A tour is a closed tour in which a path can be reversed, and reversals undone.
type tour struct {
	cities   []int
	position []int // by city
	forward  bool  // the tour runs towards higher positions
	log      []stretch
}

type stretch struct{ first, length int }

func (t *tour) load(order []int) {
	t.cities, t.forward, t.log = append(t.cities[:0], order...), true, t.log[:0]
	if t.position == nil {
		t.position = make([]int, len(order))
	}
	for i, city := range order {
		t.position[city] = i
	}
}

// wrap takes a position from -n to 2n-1.
func (t *tour) wrap(i int) int {
	if i < 0 {
		return i + len(t.cities)
	}
	if i >= len(t.cities) {
		return i - len(t.cities)
	}
	return i
}

// A view counts places round the tour from one position, in the direction of step.
type view struct {
	*tour
	origin, step int
}

func (v view) at(place int) int   { return v.cities[v.wrap(v.origin+v.step*place)] }
func (v view) place(city int) int { return v.wrap((v.position[city] - v.origin) * v.step) }

// reverse turns round the places first..last, by turning all the others instead if they
// are fewer. It changes v so that the places are the same either way.
func (v *view) reverse(first, last int) {
	n, length := len(v.cities), last-first+1
	s := stretch{v.wrap(v.origin + min(v.step*first, v.step*last)), length}
	if 2*length > n {
		s = stretch{v.wrap(s.first + length), n - length}
		v.origin, v.step, v.forward = v.wrap(v.wrap(v.origin+v.step*first)+v.step*last), -v.step, !v.forward
	}
	v.flip(s)
	v.log = append(v.log, s)
}

func (t *tour) flip(s stretch) {
	i, j := s.first, t.wrap(s.first+s.length-1)
	for range s.length / 2 {
		a, b := t.cities[i], t.cities[j]
		t.cities[i], t.cities[j], t.position[a], t.position[b] = b, a, j, i
		i, j = t.wrap(i+1), t.wrap(j-1)
	}
}

// undo takes back the reversals in the log; forward is the direction before them.
func (t *tour) undo(forward bool) {
	for i := len(t.log) - 1; i >= 0; i-- {
		t.flip(t.log[i])
	}
	t.forward = forward
}
