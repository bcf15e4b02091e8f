package lab

import (
	"fmt"
	"math"
	"strings"

	"github.com/permlab/permlab/kernel/internal/record"
	"github.com/permlab/permlab/problems"
)

// deviations says how far a value is from each published one.
func deviations(info problems.Info, value float64) (words []string) {
	for i, ref := range info.References {
		verdict := record.NoBetter
		if i == 0 {
			verdict = record.Judge(info, value)
		}
		name := strings.Replace(ref.Name, "best known", "best-known", 1)
		switch {
		case verdict == record.New:
			words = append(words, "a new record: "+distance(value, name, ref.Value))
		case verdict == record.BeatsOptimum:
			words = append(words, "check the data: "+distance(value, "proven optimal", ref.Value))
		case verdict == record.BeatsListed && ref.Name == "best known":
			words = append(words, distance(value, "listed", ref.Value)+", which may not be the best known")
		default:
			words = append(words, distance(value, name, ref.Value))
		}
	}
	return words
}

// distance places a value beside a reference, as in "2% above the best-known value, 50".
func distance(value float64, name string, reference float64) string {
	target, side := fmt.Sprintf("the %s value, %s", name, short(reference)), "above"
	if value < reference {
		side = "below"
	}
	gap := math.Abs(value - reference)
	tooFarForPercent := reference == 0 || gap > 9*math.Abs(reference)
	switch {
	case gap == 0:
		return "equal to " + target
	case tooFarForPercent:
		return fmt.Sprintf("%s %s %s", short(gap), side, target)
	}
	return fmt.Sprintf("%.3g%% %s %s", 100*gap/math.Abs(reference), side, target)
}
