// Package typed has real scheduling and routing problems as a user would type them,
// through the public API alone. They are behind the figures of docs/own-problems.md.
package typed

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/flowshop"
)

// Open returns the problem that "kind:source" names, as steps or as a plain function.
// The kinds are no-wait and blocking, of the Taillard instance with a number; and
// setups, tardiness, sop and tsptw, of a file in its benchmark's layout.
func Open(name string, asFunc bool) (p problems.Problem, err error) {
	defer func() {
		if failure := recover(); failure != nil {
			err = fmt.Errorf("%s cannot be read: %v", name, failure)
		}
	}()
	kind, source, _ := strings.Cut(name, ":")
	name = kind + " " + filepath.Base(source)
	var c problems.Constraints
	switch kind {
	case "no-wait":
		p = noWait(name, taillard(source))
	case "blocking":
		p = blocking(name, taillard(source))
	case "setups":
		p = setups(name, numbers(source, ""))
	case "tardiness":
		p = tardiness(name, numbers(source, "Process Times:"))
	case "sop":
		p, c.Pairs = sequentialOrdering(name, numbers(source, "EDGE_WEIGHT_SECTION"))
	case "tsptw":
		p, c.Violation = timeWindows(name, numbers(source, ""))
	default:
		return nil, fmt.Errorf("there is no kind %q", kind)
	}
	if asFunc {
		p = problems.Func(name, p.Len(), p.Evaluate)
	}
	if c.Pairs != nil {
		p = problems.Precede(p, c.Pairs)
	}
	if c.Violation != nil {
		p = problems.Constrain(p, c.Violation)
	}
	return p, nil
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// numbers returns those of a file that follow a heading, outside its comments.
func numbers(path, heading string) (all []float64) {
	_, text, _ := strings.Cut(string(must(os.ReadFile(path))), heading)
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(line, "#")
		for word := range strings.FieldsSeq(line) {
			if x, err := strconv.ParseFloat(word, 64); err == nil {
				all = append(all, x)
			}
		}
	}
	return all
}

// rows takes a matrix off the front of some numbers.
func rows[T int32 | float64](data *[]float64, count, length int) [][]T {
	matrix := make([][]T, count)
	for i := range matrix {
		for _, x := range (*data)[:length] {
			matrix[i] = append(matrix[i], T(x))
		}
		*data = (*data)[length:]
	}
	return matrix
}

// taillard returns an instance's times, by job.
func taillard(number string) [][]int32 {
	shop := must(flowshop.Taillard(must(strconv.Atoi(number)), flowshop.Makespan))
	var data []float64
	for _, job := range shop.Times() {
		data = append(data, job...)
	}
	return rows[int32](&data, shop.Len(), shop.Machines())
}
