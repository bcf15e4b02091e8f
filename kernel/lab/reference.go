package lab

import (
	"fmt"
	"math"
	"strings"

	"github.com/permlab/permlab/problems"
)

// deviations says how far a value is from each published one.
func deviations(info problems.Info, value float64) (words []string) {
	for i, ref := range info.References {
		name, side := fmt.Sprintf("the %s value, %s", strings.Replace(ref.Name, "best known", "best-known", 1), short(ref.Value)), "above"
		if value < ref.Value {
			side = "below"
		}
		gap := math.Abs(value - ref.Value)
		text := fmt.Sprintf("%.3g%% %s %s", 100*gap/math.Abs(ref.Value), side, name)
		switch {
		case gap == 0:
			text = "equal to " + name
		case ref.Value == 0 || math.IsInf(gap, 0) || gap > 9*math.Abs(ref.Value):
			text = fmt.Sprintf("%s %s %s", short(gap), side, name)
		}
		if i == 0 && gap > 0 && value > ref.Value == info.Maximized {
			text = "a new record: " + text
		}
		words = append(words, text)
	}
	return words
}
