package search

import "math/bits"

// A Point is an improvement of a run's best value.
type Point struct {
	// Evaluations is the number of the evaluation that found it, from 1.
	Evaluations int64
	Seconds     float64
	Value       float64
}

const (
	fullTrace = 128 // points kept before thinning starts
	traceBits = 4   // 16 buckets for each doubling of the evaluations
)

type trace struct {
	points []Point
	thin   bool
	hit    int64 // the evaluation that first reached the target, or 0
}

func (t *trace) add(p Point, hit bool) {
	if hit {
		t.hit = p.Evaluations
	}
	t.put(p)
	if !t.thin && len(t.points) > fullTrace {
		all := t.points
		t.points, t.thin = nil, true
		for _, q := range all {
			t.put(q)
		}
	}
}

func (t *trace) put(p Point) {
	if k := len(t.points) - 1; k >= 0 {
		last := t.points[k].Evaluations
		if last == p.Evaluations || t.thin && k > 0 && last != t.hit && bucket(last, traceBits) == bucket(p.Evaluations, traceBits) {
			t.points[k] = p
			return
		}
	}
	t.points = append(t.points, p)
}

// bucket numbers the intervals that split each doubling of x into 2^precision
// parts.
func bucket(x int64, precision int) int64 {
	shift := max(0, bits.Len64(uint64(x))-1-precision)
	return int64(shift)<<precision + x>>shift
}
