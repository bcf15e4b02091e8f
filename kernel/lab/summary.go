package lab

import (
	"cmp"
	"fmt"
	"html"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/permlab/permlab/gomea/search"
)

// A card is a title above rows of a name and its text.
type card struct {
	title string
	rows  [][2]string
}

func (c *card) add(name, format string, a ...any) {
	c.rows = append(c.rows, [2]string{name, fmt.Sprintf(format, a...)})
}

func (c card) String() string {
	width := 0
	for _, row := range c.rows {
		width = max(width, len([]rune(row[0])))
	}
	text := c.title
	for _, row := range c.rows {
		text += fmt.Sprintf("\n  %-*s  %s", width, row[0], row[1])
	}
	return text
}

func (c card) bundle() map[string]any {
	// The classes keep MathJax from reading dollar signs in names as formulas.
	page := `<div class="tex2jax_ignore mathjax_ignore"><b>` + html.EscapeString(c.title) + `</b><table style="margin:0.3em 0;table-layout:auto">`
	for _, row := range c.rows {
		page += fmt.Sprintf(`<tr><th style="text-align:left;padding:0.2em 0.6em">%s</th><td style="text-align:left;padding:0.2em 0.6em">%s</td></tr>`,
			html.EscapeString(row[0]), html.EscapeString(row[1]))
	}
	return map[string]any{"text/plain": c.String(), "text/html": page + "</table></div>"}
}

// Display returns a short summary for [Show].
func (r *Result) Display() (map[string]any, error) { return r.card().bundle(), nil }

// String returns a summary of a few lines.
func (r *Result) String() string { return r.card().String() }

func (r *Result) card() card {
	c := card{title: r.title()}
	if r.Violation > 0 {
		c.add("infeasible", "%s", r.whyInfeasible())
	}
	if !math.IsNaN(r.Value) {
		value := short(r.Value)
		if gaps := deviations(r.Problem, r.Value); gaps != nil && r.Violation == 0 {
			value += " (" + strings.Join(gaps, "; ") + ")"
		}
		c.add(cmp.Or(r.Problem.Objective, "value"), "%s", value)
	}
	if r.Best != nil {
		c.add("order", "%s", r.order())
		c.add("effort", "%s evaluations in %.2f s", count(r.Evaluations), r.Seconds)
	}
	if r.Explanation != "" {
		c.add("choices", "%s", r.Explanation)
	}
	status := cmp.Or(map[search.Stop]string{
		search.EvaluationLimit: "used its evaluations", search.TimeLimit: "used its time", search.TargetReached: "reached its target",
		search.Optimal: "proved the order optimal", search.Interrupted: "interrupted: this is the best so far",
	}[r.Stop], string(r.Stop))
	if suspended := r.stored().Suspended; suspended > 0 {
		status += fmt.Sprintf("; suspended for %.0f s", suspended)
	}
	switch {
	case r.Loaded && r.stored().Version != nil:
		status += fmt.Sprintf("; loaded from the store under Version %q", r.stored().Version.Name)
	case r.Loaded:
		status += "; loaded from the store"
	case r.stored().Doubt != "":
		status += "; computed, and will not be reused"
	case r.File != "" && r.Complete():
		status += "; computed and stored"
	}
	c.add("status", "%s", status)
	if r.Err != nil && r.Loaded { // that of a new run comes with it
		c.add("error", "%v", r.Err)
	}
	return c
}

func (r *Result) order() string {
	const shown = 50
	var items []string
	for _, item := range r.Best[:min(len(r.Best), shown)] {
		if item < len(r.Problem.Labels) {
			items = append(items, r.Problem.Labels[item])
		} else {
			items = append(items, strconv.Itoa(item))
		}
	}
	if len(r.Best) > shown {
		items = append(items, fmt.Sprintf("… (%s items)", count(len(r.Best))))
	}
	return strings.Join(items, ", ")
}

// String says how many runs there are, and how each algorithm's ended.
func (list Results) String() string { return summarize(list).String() }

func summarize(results []*Result) card {
	algorithms := groupBy(results, func(r *Result) string { return r.Algorithm })
	instances := groupBy(results, func(r *Result) string { return r.Problem.Name })
	c := card{title: fmt.Sprintf("%s of %s on %s", plural(len(results), "run"), plural(len(algorithms), "algorithm"), plural(len(instances), "instance"))}
	for _, runs := range algorithms {
		var words []string
		for _, alike := range groupBy(runs, (*Result).state) {
			words = append(words, count(len(alike))+" "+alike[0].state()+firstError(alike))
		}
		c.add(runs[0].Algorithm, "%s", strings.Join(words, ", "))
	}
	return c
}

// firstError returns the first of the runs' errors in brackets, or "".
func firstError(runs []*Result) string {
	for _, r := range runs {
		if r.Err != nil {
			return fmt.Sprintf(" (on %s, seed %d: %v)", r.Problem.Name, r.Seed, r.Err)
		}
	}
	return ""
}

func (r *Result) state() string {
	switch {
	case r.Stop == search.Interrupted && r.stored().Suspended > 0:
		return "suspended"
	case !r.Complete() || r.Stop == Imported && r.Violation == 0:
		return string(r.Stop)
	case r.Violation > 0 && r.Loaded:
		return "loaded but infeasible"
	case r.Violation > 0:
		return "infeasible"
	case r.Loaded:
		return "loaded"
	}
	return "computed"
}

// failures returns an error that counts the runs that went wrong, if any did.
func failures(results []*Result) error {
	failed := slices.DeleteFunc(slices.Clone(results), func(r *Result) bool { return r.Err == nil })
	if len(failed) == 0 {
		return nil
	}
	return fmt.Errorf("lab: %s of %s failed, such as %s: %w", count(len(failed)), plural(len(results), "run"), failed[0].title(), failed[0].Err)
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return count(n) + " " + noun
}

// count writes a number that is not negative with commas between its thousands.
func count[T int | int64](n T) string {
	text := strconv.FormatInt(int64(n), 10)
	for i := len(text) - 3; i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// number writes x so that it reads back exactly.
func number(x float64) string {
	if size := math.Abs(x); size != 0 && (size < 1e-6 || size >= 1e21) {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// short writes x without the noise of rounding in its last digits.
func short(x float64) string {
	if x != math.Trunc(x) {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 12, 64), 64)
	}
	return number(x)
}
