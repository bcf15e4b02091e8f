package compare

import (
	"fmt"
	"slices"

	"github.com/permlab/permlab/kernel/internal/record"
)

// Record reports whether a value is a new best-known one, whichever reference is in use.
func (in *Instance) Record(value float64) bool { return record.Judge(in.Info, value) == record.New }

// HasRecord reports whether any run found a new best-known value.
func (g *Grid) HasRecord() bool {
	return slices.ContainsFunc(g.Instances, func(in *Instance) bool { return in.Record(in.Best()) })
}

// Records returns sentences on the values that beat published ones, if any do.
func (g *Grid) Records() (notes []string) {
	for _, kind := range []struct {
		verdict        record.Verdict
		opening, other string
	}{
		{record.New, "New best-known value", "was"},
		{record.BeatsListed, "Better than the listed value, which may not be the best known", "listed"},
		{record.BeatsOptimum, "Better than the proven optimum, so check the data", "optimum"},
	} {
		found := Distinct(g.Instances, func(in *Instance) string {
			if record.Judge(in.Info, in.Best()) != kind.verdict {
				return ""
			}
			return fmt.Sprintf("%s on %s (%s %s)", Exact(in.Best()), in.Name, kind.other, Exact(in.References[0].Value))
		})
		if found != nil {
			notes = append(notes, kind.opening+": "+List(found, 6)+".")
		}
	}
	return notes
}
