package catalog

import "github.com/permlab/permlab/problems"

// PaperEvaluations returns the evaluation budget of one run on a flow shop of
// p's size in Ceberio et al. (2014) and in Bosman, Luong and Thierens (2016).
// It returns false unless p is a flow shop of one of Taillard's twelve sizes.
func PaperEvaluations(p problems.Problem) (int64, bool) {
	if p == nil {
		return 0, false
	}
	info := problems.Describe(p)
	budget, ok := paperEvaluations[info.Size]
	if !ok || info.Kind != "flowshop" {
		return 0, false
	}
	return budget, true
}

var paperEvaluations = map[string]int64{
	"20x5": 182224100, "20x10": 224784800, "20x20": 256896400,
	"50x5": 220712150, "50x10": 256208100, "50x20": 275954150,
	"100x5": 235879800, "100x10": 266211000, "100x20": 283040000,
	"200x10": 272515500, "200x20": 287728850, "500x20": 260316750,
}
