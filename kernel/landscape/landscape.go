// Package landscape measures how a problem's values lie over its orders. It
// works on any problem, and package plots draws each measure.
//
// A measure is a cheap description whose zero fields have defaults, and whose
// Result method does the sampling. The same seed gives the same result.
//
//	walk := landscape.RandomWalk{Problem: catalog.Open("ta001")}
//	lab.Show(walk.Result())
//	lab.Show(plots.RandomWalk(walk))
//
// Fitness-distance correlation and neutrality follow Pimenta et al., and the
// network of local optima Thomson and Ochoa (both EvoCOP 2020). They study other
// search spaces, so the moves and distances on orders are our choice.
package landscape

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/permlab/permlab/internal/rng"
	"github.com/permlab/permlab/kernel/stats"
	"github.com/permlab/permlab/problems"
)

// A Move says which orders are neighbours.
type Move int

// The moves.
const (
	Insertion Move = iota // one item goes to another position
	Swap                  // two items change places
	Reversal              // a stretch is turned round, as in 2-opt
)

// String returns the move's name.
func (m Move) String() string { return name(int(m), "Move", "insertion", "swap", "reversal") }

func name(i int, kind string, names ...string) string {
	if i < 0 || i >= len(names) {
		return fmt.Sprintf("%s(%d)", kind, i)
	}
	return names[i]
}

// apply makes the move from position i to j. The move from j to i undoes it.
func (m Move) apply(order []int, i, j int) {
	switch item := order[i]; {
	case m == Swap:
		order[i], order[j] = order[j], item
	case m == Reversal:
		slices.Reverse(order[min(i, j) : max(i, j)+1])
	case i < j:
		copy(order[i:], order[i+1:j+1])
		order[j] = item
	default:
		copy(order[j+1:], order[j:i])
		order[j] = item
	}
}

// A Distance says how far apart two orders are, from 0 to 1.
type Distance int

// The distances.
const (
	KendallTau Distance = iota // the share of pairs of items that are the other way round
	Positions                  // the share of positions that hold another item
	Adjacency                  // the share of adjacent pairs that are not adjacent in the other order
)

// String returns the distance's name.
func (d Distance) String() string {
	return name(int(d), "Distance", "Kendall tau", "position", "adjacency")
}

func (d Distance) between(a, b []int) float64 {
	if d == KendallTau {
		return problems.KendallTau(a, b)
	}
	position, differ := problems.Inverse(b), 0
	for i, item := range a {
		if d == Positions && position[item] != i {
			differ++
		} else if d == Adjacency && i > 0 && position[item] != position[a[i-1]]+1 && position[item] != position[a[i-1]]-1 {
			differ++
		}
	}
	if d == Adjacency {
		return float64(differ) / float64(len(a)-1)
	}
	return float64(differ) / float64(len(a))
}

// An explorer moves about one problem's landscape.
type explorer struct {
	problem problems.Problem
	info    problems.Info
	cursor  problems.Cursor // nil unless the problem has one
	move    Move
	random  rng.Source
	scratch []int
	// evaluations counts up to limit, at which a descent gives up.
	evaluations, limit int64
}

// explore runs a measure, and turns a panic in the problem's objective into an error.
func explore[R any](p problems.Problem, move Move, seed uint64, measure func(*explorer) (*R, error)) (result *R, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			result, err = nil, fmt.Errorf("the objective panicked: %v", cause)
		}
		if err != nil {
			err = fmt.Errorf("landscape: %w", err)
		}
	}()
	if move < Insertion || move > Reversal {
		return nil, fmt.Errorf("there is no %v; use Insertion, Swap or Reversal", move)
	}
	if p, err = problems.Resolve(p); err != nil {
		return nil, err
	}
	if p.Len() < 2 {
		return nil, errors.New("a problem of one item has no neighbours")
	}
	e := &explorer{problem: p, info: problems.Describe(p), move: move, random: rng.Source(seed), limit: math.MaxInt64}
	if incremental, ok := problems.As[problems.Incremental](p); ok {
		e.cursor = incremental.NewCursor()
	}
	return measure(e)
}

// size returns a setting that counts something, or its default if it is zero.
func size(name string, value, fallback, least int) (int, error) {
	const most = 10_000_000
	if value == 0 {
		return fallback, nil
	}
	if value < least || value > most {
		return 0, fmt.Errorf("%s is %d; it must be from %d to %d, or 0 for %d", name, value, least, most, fallback)
	}
	return value, nil
}

func (e *explorer) evaluate(order []int) float64 {
	e.evaluations++
	e.scratch = append(e.scratch[:0], order...) // an objective may change its argument
	return e.problem.Evaluate(e.scratch)
}

// better reports whether a is strictly better than b. NaN is worse than any number.
func (e *explorer) better(a, b float64) bool {
	return e.info.Maximized && a > b || !e.info.Maximized && a < b || math.IsNaN(b) && !math.IsNaN(a)
}

func (e *explorer) shuffled() []int {
	order := problems.Identity(e.info.Len)
	rng.Shuffle(&e.random, order)
	return order
}

// sample returns a random order, or the local optimum below it, with its value.
func (e *explorer) sample(optimum bool) ([]int, float64) {
	order := e.shuffled()
	if optimum {
		value, _ := e.descend(order)
		return order, value
	}
	return order, e.evaluate(order)
}

// step makes a random move, and returns its positions.
func (e *explorer) step(order []int) (i, j int) {
	if i, j = e.random.IntN(len(order)), e.random.IntN(len(order)-1); j >= i {
		j++
	}
	e.move.apply(order, i, j)
	return i, j
}

// descend takes each improving move that it meets until there is none, and
// returns the value of that local optimum. It is not ok if the limit came first.
func (e *explorer) descend(order []int) (value float64, ok bool) {
	if e.evaluations >= e.limit {
		return 0, false
	}
	if value = e.evaluate(order); e.cursor != nil {
		e.cursor.Reset(order)
	}
	n, starts := len(order), e.shuffled()
	for k, idle := 0, 0; idle < n; k, idle = (k+1)%n, idle+1 {
		i := starts[k]
		for j := range n {
			if j == i || j < i && (e.move != Insertion || j == i-1) { // the same neighbour as from j to i
				continue
			}
			if e.evaluations >= e.limit {
				return value, false
			}
			e.move.apply(order, i, j)
			if v := e.try(order, min(i, j), max(i, j), value); e.better(v, value) {
				if value, idle = v, -1; e.cursor != nil {
					e.cursor.Accept(order, min(i, j), max(i, j))
				}
			} else {
				e.move.apply(order, j, i)
			}
		}
	}
	return value, true
}

func (e *explorer) try(order []int, first, last int, limit float64) float64 {
	if e.cursor == nil {
		return e.evaluate(order)
	}
	e.evaluations++
	return e.cursor.Try(order, first, last, limit)
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// pearson returns the correlation of two samples, or NaN if either is constant.
func pearson(x, y []float64) float64 {
	meanX, meanY := stats.Mean(x), stats.Mean(y)
	var xx, yy, xy float64
	for i := range x {
		dx, dy := x[i]-meanX, y[i]-meanY
		xx, yy, xy = xx+float64(dx*dx), yy+float64(dy*dy), xy+float64(dx*dy)
	}
	return max(-1, min(1, xy/(math.Sqrt(xx)*math.Sqrt(yy))))
}

// brief writes a measure in three digits.
func brief(v float64) string {
	if math.IsNaN(v) {
		return "undefined"
	}
	return fmt.Sprintf("%.3g", v)
}
