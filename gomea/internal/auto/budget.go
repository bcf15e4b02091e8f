package auto

import "github.com/permlab/permlab/gomea/search"

// A slice is the session's budget up to a reading of the clock.
type slice struct {
	*solver
	begin, end float64
	account    *account
	unread     int64 // evaluations since the clock was read
	over       bool
	starved    bool // it asked for more evaluations than the run has left
}

// readEvery is how many of a problem's own cheap evaluations pass between readings.
const readEvery = 512

func (b *slice) Spend(n int64) bool {
	// The session would end the run with the rest unspent.
	if b.starved = b.starved || n > b.s.Remaining(); b.over || b.starved || !b.s.Spend(n) {
		return false
	}
	b.account.Trials += n
	if b.unread += n; b.unread >= readEvery {
		b.unread, b.over = 0, b.s.Spent() >= b.end
		b.snapshot()
	}
	return true
}

func (b *slice) Report(order []int, value float64) {
	_, before := b.s.Best()
	b.s.Report(order, value)
	if _, after := b.s.Best(); after < before {
		b.account.Accepted++
		b.account.Improved++
	}
}

// Spent makes a slice a problems.Pacer.
func (b *slice) Spent() float64 {
	if b.end <= b.begin {
		return 1
	}
	return min(1, (b.s.Spent()-b.begin)/(b.end-b.begin))
}

func (b *slice) Done() bool { return b.s.Done() }

// A pace estimates how many evaluations a method makes in a stretch of the clock.
type pace struct{ evaluations, clock float64 }

// measure runs f and counts it.
func (p *pace) measure(s *search.Session, f func()) {
	evaluations, clock := s.Evaluations(), s.Spent()
	f()
	p.evaluations += float64(s.Evaluations() - evaluations)
	p.clock += s.Spent() - clock
}

// until returns the evaluations that fit before the clock reads end.
func (p *pace) until(s *search.Session, end float64) float64 {
	if p.clock <= 0 {
		return 0
	}
	return (end - s.Spent()) * p.evaluations / p.clock
}
