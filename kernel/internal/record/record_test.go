package record

import (
	"math"
	"testing"

	"github.com/permlab/permlab/problems"
)

func TestJudge(t *testing.T) {
	describe := func(digest string, r problems.Reference) problems.Info {
		r.Value = 100
		return problems.Info{Digest: digest, References: []problems.Reference{r}}
	}
	for name, c := range map[string]struct {
		info problems.Info
		want Verdict
	}{
		"best known":              {describe("d", problems.Reference{Name: "best known", Standing: problems.BestKnown}), New},
		"listed":                  {describe("d", problems.Reference{Name: "best known", Standing: problems.Listed}), BeatsListed},
		"proven":                  {describe("d", problems.Reference{Name: "best known", Optimal: true}), BeatsOptimum},
		"from an older store":     {describe("d", problems.Reference{Name: "best known"}), BeatsListed},
		"the user's best known":   {describe("", problems.Reference{Name: "best known"}), New},
		"the user's present plan": {describe("", problems.Reference{Name: "today"}), BeatsListed},
		"no reference":            {problems.Info{}, NoBetter},
	} {
		for _, step := range []float64{-1, 1} {
			c.info.Maximized = step > 0
			if got := Judge(c.info, 100+step); got != c.want {
				t.Errorf("%s: %v gets the verdict %d, want %d", name, 100+step, got, c.want)
			}
			for _, value := range []float64{100, 100 - step, 100 + 1e-12*step, math.NaN()} {
				if got := Judge(c.info, value); got != NoBetter {
					t.Errorf("%s: %v gets the verdict %d", name, value, got)
				}
			}
		}
	}
}
