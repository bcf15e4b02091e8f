package lab

import (
	"testing"

	"github.com/permlab/permlab/problems"
)

func TestOnlyABestKnownValueGivesARecord(t *testing.T) {
	for want, reference := range map[string]problems.Reference{
		"a new record: 1% above the best-known value, 100":                {Standing: problems.BestKnown},
		"1% above the listed value, 100, which may not be the best known": {Standing: problems.Listed},
		"check the data: 1% above the proven optimal value, 100":          {Optimal: true},
	} {
		reference.Name, reference.Value = "best known", 100
		info := problems.Info{Maximized: true, References: []problems.Reference{reference}}
		if got := deviations(info, 101)[0]; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
		if got := deviations(info, 99)[0]; got != "1% below the best-known value, 100" {
			t.Errorf("a worse value is %q", got)
		}
	}
}
