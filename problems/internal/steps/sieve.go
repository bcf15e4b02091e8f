package steps

import (
	"math"
	"slices"
)

// depths are those at which a move's total is guessed before it is worked out in full.
var depths = [...]int{1, 3, 8}

// A sieve drops most bad moves on a guess. Some moves are priced at every depth and in
// full, and from those it learns how far a good move's guess can be over its limit.
// Where guesses say little, that margin would drop nothing, and the depth is passed over.
type sieve struct {
	margins [len(depths)]float64 // +Inf for a depth that is not used
	// By depth, how far guesses were over the limit: for the latest moves that were good
	// after all, and for the bad ones of this lesson.
	good, bad [len(depths)][]float64
	work      [len(depths) + 1]int64 // of this lesson, at each depth and in full
	samples   int
}

const (
	sampleEvery = 32   // moves
	lesson      = 1024 // samples
	fewestGood  = 16
	latestGood  = 64
)

func newSieve() (s sieve) {
	for i := range s.margins {
		s.margins[i] = math.Inf(1)
	}
	return s
}

// sample returns a move's total, and shows the sieve its guesses.
func (a *Annealer[S]) sample(m move, limit float64) (total float64) {
	s, steps := &a.sieve, a.steps
	total = a.price(m, a.N)
	s.work[len(depths)] += a.steps - steps + overhead
	// Good moves are rare, so those that came near count too. One that changes nothing
	// is usually guessed exactly, and would make the guesses look better than they are.
	isGood := total != a.total() && total <= limit+(limit-a.total())
	for i, depth := range depths {
		steps = a.steps
		guess := a.price(m, depth)
		s.work[i] += a.steps - steps + overhead
		if isGood && a.guessed {
			s.good[i] = append(s.good[i], guess-max(total, limit))
		} else if total > limit && len(s.bad[i]) < lesson {
			s.bad[i] = append(s.bad[i], guess-limit)
		}
	}
	if s.samples++; s.samples%lesson == 0 && len(s.good[0]) >= fewestGood {
		s.learn()
	}
	return total
}

// learn sets each margin so that four in five good moves pass it, and uses it if that clearly saves work.
func (s *sieve) learn() {
	next := float64(s.work[len(depths)]) // for the moves that pass a depth
	for i := len(depths) - 1; i >= 0; i-- {
		s.good[i] = s.good[i][max(0, len(s.good[i])-latestGood):]
		margin := 0.0
		if good := slices.Sorted(slices.Values(s.good[i])); len(good) > 0 {
			margin = max(0, good[len(good)*4/5])
		}
		passing := 0
		for _, over := range s.bad[i] {
			if over <= margin {
				passing++
			}
		}
		work := float64(s.work[i]) + next*float64(passing+1)/float64(len(s.bad[i])+1)
		if s.margins[i] = math.Inf(1); work < 0.7*next {
			s.margins[i], next = margin, work
		}
		s.bad[i] = s.bad[i][:0]
	}
	s.work = [len(depths) + 1]int64{}
}
