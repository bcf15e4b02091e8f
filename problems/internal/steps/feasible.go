package steps

func (a *Annealer[S]) violationOf(order []int) float64 {
	if a.Violation == nil {
		return 0
	}
	return a.Violation(order)
}

// becomeFeasible lowers the violation to zero, and reports whether the budget lasted.
// It goes downhill, by cost where the violation stays. When that stalls, it goes back
// to the best order and makes some moves at random, one more each time.
func (a *Annealer[S]) becomeFeasible() bool {
	patience := 100 + 2*a.N*min(a.N, 50)
	for idle, kick, forced := 0, 0, 0; a.violation != 0; idle++ {
		if !a.budget.Spend(1) {
			return false
		}
		if idle > patience {
			idle, kick = 0, kick%(2+a.N/4)+1
			forced = kick
			a.start(a.best)
		}
		m, _, ok := a.draw()
		if !ok {
			continue
		}
		m.apply(a.trial, a.order)
		violation := a.violationOf(a.trial)
		if violation < a.violation {
			idle = 0
		}
		if forced > 0 || violation < a.violation || violation == a.violation && a.price(m, a.N) <= a.total() {
			a.violation, forced = violation, max(0, forced-1)
			a.keep(m)
		} else {
			copy(a.trial[m.first:m.end], a.order[m.first:])
		}
	}
	return true
}
