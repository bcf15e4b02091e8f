package ims

import (
	"slices"
	"testing"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
)

// A recorder's populations take one evaluation a generation, and log their size.
type recorder struct {
	Scheme
	lifetime int
	mean     func(size int) float64
	log      []int
}

type fake struct {
	*recorder
	s         *search.Session
	size, age int
}

func (f *fake) MeanCost() float64 { return f.mean(f.size) }

func (f *fake) Step() bool {
	f.s.Cost([]int{0})
	f.log = append(f.log, f.size)
	f.age++
	return f.age != f.lifetime
}

func (r *recorder) Search(s *search.Session) error {
	r.Run(s, func(size int) Population { return &fake{recorder: r, s: s, size: size} })
	return nil
}

func TestSchedule(t *testing.T) {
	for name, c := range map[string]struct {
		r    recorder
		want []int
	}{
		"four to one": {recorder{Scheme: Scheme{Base: 1, Ratio: 4}}, []int{1, 1, 1, 1, 2, 1, 1, 1, 1, 2, 1, 1, 1, 1, 2, 1, 1, 1, 1, 2, 4, 1}},
		"converging":  {recorder{Scheme: Scheme{Base: 4, Ratio: 2}, lifetime: 3}, []int{4, 4, 8, 4, 8, 16, 8, 16, 32}},
		"fixed":       {recorder{Scheme: Scheme{Base: 5, Fixed: true}, lifetime: 2}, []int{5, 5, 5, 5, 5}},
		"overtaken": {
			recorder{Scheme: Scheme{Base: 1, Ratio: 2, StopOvertaken: true}, mean: func(size int) float64 { return map[int]float64{1: 5, 2: 6, 4: 5.5}[size] }},
			[]int{1, 1, 2, 1, 1, 2, 4, 4, 8, 8},
		},
	} {
		p := problems.Func("flat", 1, func([]int) float64 { return 0 })
		if _, err := search.Solve(t.Context(), p, &c.r, search.Options{Evaluations: int64(len(c.want))}); err != nil || !slices.Equal(c.r.log, c.want) {
			t.Errorf("%s: got %v, %v; want %v", name, c.r.log, err, c.want)
		}
	}
}
