// Package catalog turns the name of a benchmark instance, or of a file, into a
// problem with its best-known values.
package catalog

import (
	"fmt"
	"strconv"
	"strings"
	"sync"

	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/flowshop"
)

// An Option settles what a name or a file leaves open.
type Option func(*settings)

type settings struct{ kind, objective string }

// Kind says which problem a file holds: "flowshop", "qap", "oas", "jobshop",
// "tsp" or "lop". It is needed only where the content does not tell.
func Kind(kind string) Option { return func(s *settings) { s.kind = kind } }

// Objective chooses "flowtime" (the default) or "makespan" for a flow shop,
// and "profit" (the default) or "profit-inclusive" for order acceptance.
func Objective(objective string) Option { return func(s *settings) { s.objective = objective } }

// Open returns a lazy reference to a problem.
func Open(name string, options ...Option) problems.Problem {
	r := &reference{name: name}
	for _, o := range options {
		o(&r.settings)
	}
	return r
}

type reference struct {
	name string
	settings

	once    sync.Once
	problem problems.Problem
	info    problems.Info
	err     error
}

func (r *reference) Resolve() (problems.Problem, error) {
	r.once.Do(func() {
		r.info.Name = r.name
		k, err := strconv.Atoi(strings.TrimPrefix(r.name, "ta"))
		if err != nil {
			r.err = fmt.Errorf("catalog: unknown instance %q", r.name)
			return
		}
		o := flowshop.FlowTime
		if r.objective == "makespan" {
			o = flowshop.Makespan
		}
		p, err := flowshop.Taillard(k, o)
		if r.err = err; err != nil {
			return
		}
		r.problem, r.info = p, p.Describe()
		v := taillardValues[k-1]
		r.info.References = []problems.Reference{{Name: "best known", Value: v[1]}, {Name: "2014", Value: v[2]}}
		if o == flowshop.Makespan {
			r.info.References = []problems.Reference{{Name: "best known", Value: v[0]}}
		}
	})
	return r.problem, r.err
}

func (r *reference) Describe() problems.Info {
	_, _ = r.Resolve()
	return r.info
}

func (r *reference) Len() int        { return r.Describe().Len }
func (r *reference) Maximized() bool { return r.Describe().Maximized }

func (r *reference) Evaluate(order []int) float64 {
	p, err := r.Resolve()
	if err != nil {
		panic(err)
	}
	return p.Evaluate(order)
}
