package format

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/permlab/permlab/internal/text"
	"github.com/permlab/permlab/problems"
)

// Indices returns the numbers of a block, from the skip-th on, as indices from 0
// of n things, none of which may occur more than repeats times. The numbers count
// from 0 if one of them is 0, and otherwise from 1.
func Indices(f *text.File, b Block, skip, n, repeats int) ([]int, error) {
	values, base := b.Values()[skip:], 1
	if slices.Contains(values, 0) {
		base = 0
	}
	indices, seen := make([]int, len(values)), make([]int, n)
	for i, v := range values {
		if v -= float64(base); !isSize(v+1) || v >= float64(n) {
			return nil, f.Errorf(b.LineOf(int64(skip+i)), "%v is not one of the numbers %d to %d", values[i], base, base+n-1)
		}
		indices[i] = int(v)
		if seen[indices[i]]++; seen[indices[i]] > repeats {
			return nil, f.Errorf(b.LineOf(int64(skip+i)), "%v occurs %d times", values[i], repeats+1)
		}
	}
	return indices, nil
}

// Order reads an order of n items, given by their numbers or by their names. The
// note is not empty if the reader should be told how the file was understood.
func Order(r io.Reader, n int, names []string) (order []int, note string, err error) {
	f, err := text.Read(r)
	if err != nil {
		return nil, "", err
	}
	named := byNames(f, names)
	b, err := Join(f)
	if err == nil && b.Count() != int64(n) {
		err = b.Mismatch(f, int64(n), fmt.Sprintf("the problem has %d items", n))
	}
	if err == nil {
		order, err = Indices(f, b, 0, n, 1)
	}
	switch {
	case err != nil && len(named) > 0:
		if err := problems.CheckOrder(named, n); err != nil {
			return nil, "", f.Errorf(0, "the file names %d items, but must name each of the %d once", len(named), n)
		}
		return named, "", nil
	case len(named) == n && !slices.Equal(named, order):
		note = f.Name + ": the numbers were taken as the items' places in the instance, not as their names"
	}
	return order, note, err
}

// byNames returns the items whose names are cells of f, in the order of reading.
func byNames(f *text.File, names []string) []int {
	if names == nil {
		return nil
	}
	items := map[string]int{}
	for item, name := range names {
		items[name] = item
	}
	var best []int
	lines, _ := f.Lines()
	for _, l := range lines { // a name to a line may hold any delimiter
		if item, ok := items[l.Text]; ok {
			best = append(best, item)
		}
	}
	var order []int
	rows, _, _ := f.Rows()
	for _, row := range rows {
		for _, cell := range row.Cells {
			if item, ok := items[cell]; ok {
				order = append(order, item)
			}
		}
	}
	if len(best) > len(order) {
		return best
	}
	return order
}

// WriteOrder checks an order of n items, and writes it between a head and a tail,
// with each item as its number says.
func WriteOrder(w io.Writer, order []int, n int, number func(item int) int, head, separator, tail string) error {
	if err := problems.CheckOrder(order, n); err != nil {
		return err
	}
	numbers := make([]string, n)
	for i, item := range order {
		numbers[i] = strconv.Itoa(number(item))
	}
	_, err := io.WriteString(w, head+strings.Join(numbers, separator)+tail)
	return err
}

// FromZero numbers items as Go does.
func FromZero(item int) int { return item }

// FromOne numbers items as QAPLIB and TSPLIB do.
func FromOne(item int) int { return item + 1 }
