package compare

import (
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/lab"
)

func join(sources []lab.Source) (all []*lab.Result, err error) {
	for _, s := range sources {
		results, err := s.Results()
		if err != nil {
			return nil, err
		}
		all = append(all, results...)
	}
	return all, nil
}

func complete(r *lab.Result) bool { return r.Stop != search.Interrupted && r.Stop != search.Failed }

func target(*lab.Result) *float64 { return nil }
