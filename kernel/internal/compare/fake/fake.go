// Package fake makes up runs with chosen values, for the tests of plots and tables.
package fake

import (
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/lab"
	"github.com/permlab/permlab/problems"
)

// Hostile has names that mean something to HTML, SVG, scripts, LaTeX, Markdown,
// spreadsheets, ECharts or a file system.
var Hostile = []string{
	"IG_rs 50%", "</script><script>document.title='owned'</script>", "=1+1", "../x", `<img src=x onerror="document.title='owned'">`,
	`$a^b$ \input{x} #1 & ~ {c} [d]`, "a|b *c* `d`", "{a|rich} {b}", "__proto__", "line\nbreak\x00\xff", "Stützle δ × 算法 🙂",
}

// Instance describes a minimised instance of 50 items, with a best-known value if one is given.
func Instance(name, size string, known ...float64) problems.Info {
	info := problems.Info{Name: name, Size: size, Len: 50, Objective: "cost"}
	for _, v := range known {
		info.References = append(info.References, problems.Reference{Name: "best known", Value: v})
	}
	return info
}

// Runs returns a complete run of 1,000 evaluations for each value. It finds a
// value that is worse by 100 at once, and its own at evaluation 10·(seed+1).
func Runs(algorithm string, info problems.Info, values ...float64) lab.Results {
	var results lab.Results
	for seed, v := range values {
		start, at := v+100, 10*int64(seed+1)
		if info.Maximized {
			start = v - 100
		}
		results = append(results, &lab.Result{Result: search.Result{
			Problem: info, Algorithm: algorithm, Seed: uint64(seed), Value: v, Evaluations: 1000, Seconds: 1, Stop: search.EvaluationLimit,
			Trace: []search.Point{{Evaluations: 1, Seconds: 0.001, Value: start}, {Evaluations: at, Seconds: float64(at) / 1000, Value: v}},
		}})
	}
	return results
}

// Stopped returns the runs, marked as having stopped for the given reason.
func Stopped(why search.Stop, results lab.Results) lab.Results {
	for _, r := range results {
		r.Stop = why
	}
	return results
}
