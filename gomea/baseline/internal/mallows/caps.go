package mallows

// caps has the paper's tuned limits on θ (table III), for flow shops with 5, 10 and 20
// machines. Where it has no such size, the one with the next more machines stands in.
var caps = [...]struct {
	jobs  int64
	theta [3]float64
}{
	{20, [3]float64{1.5, 1.4, 1.4}},
	{50, [3]float64{3.7, 2.8, 3.0}},
	{100, [3]float64{4.9, 3.7, 4.7}},
	{200, [3]float64{5.3, 5.3, 5.5}},
	{500, [3]float64{4.4, 4.4, 4.4}},
}

// MaxTheta returns the paper's limit on θ for the size that is nearest by ratio.
func MaxTheta(jobs, machines int) float64 {
	row, column := 0, 0
	for row+1 < len(caps) && int64(jobs)*int64(jobs) > caps[row].jobs*caps[row+1].jobs {
		row++
	}
	for _, above := range [...]int{7, 14} {
		if machines > above {
			column++
		}
	}
	return caps[row].theta[column]
}
