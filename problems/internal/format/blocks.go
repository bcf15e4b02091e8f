package format

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/permlab/permlab/internal/text"
	"github.com/permlab/permlab/problems"
)

// A Block is a run of lines of numbers, which comments do not interrupt.
type Block struct {
	Lines []text.Line
	// Above and Below are the lines of text between the block and its neighbours.
	Above, Below []text.Line
}

// Blocks returns the runs of numbers in a file.
func Blocks(f *text.File) ([]Block, error) {
	lines, err := f.Lines()
	if err != nil {
		return nil, err
	}
	var blocks []Block
	start := 0 // of the text after the last line of numbers
	for i, line := range lines {
		if line.Values == nil {
			continue
		}
		gap := lines[start:i]
		if len(blocks) == 0 || slices.ContainsFunc(gap, prose) {
			if len(blocks) > 0 {
				blocks[len(blocks)-1].Below = gap
			}
			blocks = append(blocks, Block{Above: gap})
		}
		b := &blocks[len(blocks)-1]
		if first := i - len(b.Lines); len(b.Lines) == 0 || lines[first].Number == b.Lines[0].Number {
			b.Lines = lines[first : i+1 : i+1] // no comment so far, so no need to copy
		} else {
			b.Lines = append(b.Lines, line)
		}
		start = i + 1
	}
	if len(blocks) > 0 {
		blocks[len(blocks)-1].Below = lines[start:]
	}
	return blocks, nil
}

func prose(l text.Line) bool { return !l.Comment() }

// Join returns the numbers of a file that has only one run of them, apart from
// captions, such as "Distances:", in which there is no digit.
func Join(f *text.File) (Block, error) {
	blocks, err := Blocks(f)
	if err != nil {
		return Block{}, err
	}
	if len(blocks) == 0 {
		return Block{}, f.Errorf(0, "there is no line of numbers")
	}
	all := blocks[0]
	for _, b := range blocks[1:] {
		if err := stray(f, b.Above); err != nil {
			return Block{}, err
		}
		all.Lines, all.Below = append(all.Lines, b.Lines...), b.Below
	}
	return all, nil
}

// stray returns an error for the first line that is neither numbers nor plain words.
func stray(f *text.File, lines []text.Line) error {
	for _, l := range lines {
		if prose(l) && strings.ContainsAny(l.Text, "0123456789") {
			return f.Errorf(l.Number, "%.40q is not a number", l.Fault())
		}
	}
	return nil
}

// Count returns how many numbers the block has.
func (b Block) Count() int64 {
	var count int64
	for _, l := range b.Lines {
		count += int64(len(l.Values))
	}
	return count
}

// Values returns the block's numbers in a new slice.
func (b Block) Values() []float64 {
	values := make([]float64, 0, b.Count())
	for _, l := range b.Lines {
		values = append(values, l.Values...)
	}
	return values
}

// LineOf returns the line of the block's i-th number, or else its last line.
func (b Block) LineOf(i int64) int {
	number := 0
	for _, l := range b.Lines {
		number = l.Number
		if i -= int64(len(l.Values)); i < 0 {
			break
		}
	}
	return number
}

// Shaped reports whether the block has the given number of lines, all of one width.
func (b Block) Shaped(lines, width int) bool {
	return len(b.Lines) == lines && !slices.ContainsFunc(b.Lines, func(l text.Line) bool { return len(l.Values) != width })
}

// Rest returns the block without its first line.
func (b Block) Rest() Block { return Block{b.Lines[1:], b.Above, b.Below} }

// Mismatch returns the error for a block that lacks the wanted count of numbers.
// It blames, if it can, a line that was meant to be numbers, or the only line of
// an odd length. needs completes "but ...".
func (b Block) Mismatch(f *text.File, want int64, needs string) error {
	if i := slices.IndexFunc(b.Below, prose); i >= 0 && b.Count() < want && mostlyNumbers(b.Below[i]) {
		return stray(f, b.Below[i:])
	}
	cause := fmt.Sprintf("there are %d numbers, but %s", b.Count(), needs)
	if len(b.Lines) > 2 {
		widths := []int{len(b.Lines[0].Values), len(b.Lines[1].Values), len(b.Lines[2].Values)}
		slices.Sort(widths)
		odd := slices.DeleteFunc(slices.Clone(b.Lines), func(l text.Line) bool { return len(l.Values) == widths[1] })
		if len(odd) == 1 {
			return f.Errorf(odd[0].Number, "this line has %d numbers and the others have %d; in all %s", len(odd[0].Values), widths[1], cause)
		}
	}
	return f.Errorf(b.LineOf(want), "%s", cause)
}

func mostlyNumbers(l text.Line) bool {
	words, numbers := l.Words(), 0
	for _, word := range words {
		if strings.ContainsAny(word[:1], "0123456789") {
			numbers++
		}
	}
	return numbers > 0 && 2*numbers >= len(words)
}

// Size returns a count that a file claims, having checked it against the limits.
func Size(f *text.File, line int, v float64, things string) (int, error) {
	if !isSize(v) {
		return 0, f.Errorf(line, "the number of %s is %v; it must be a whole number from 1 to %d", things, v, problems.MaxItems)
	}
	return int(v), nil
}

func isSize(v float64) bool { return v >= 1 && v <= problems.MaxItems && v == math.Trunc(v) }

// Matrices reads a size n and count square matrices, whatever the line breaks. As in
// some QAPLIB files, the first line may also give a known value or two, or the last line one.
func Matrices(f *text.File, count int) (n int, matrices [][]float64, err error) {
	b, err := Join(f)
	if err != nil {
		return 0, nil, err
	}
	head := b.Lines[0]
	if n, err = Size(f, head.Number, head.Values[0], "items"); err != nil {
		return 0, nil, err
	}
	want, shortHead := int64(count)*int64(n)*int64(n), len(head.Values) <= 3
	var values []float64
	switch {
	case shortHead && b.Rest().Count() == want, endsInValue(b, count):
		values = b.Rest().Values()[:want]
	case b.Count() == want+1 && (!shortHead || n < 3):
		values = b.Values()[1:]
	default:
		b.Lines = slices.Clone(b.Lines)
		if b.Lines[0].Values = head.Values[1:]; shortHead && len(b.Lines) > 1 {
			b = b.Rest()
		}
		return 0, nil, b.Mismatch(f, want, fmt.Sprintf("%s of size %d must have %d", matricesNoun(count), n, want))
	}
	return n, slices.Collect(slices.Chunk(values, n*n)), nil
}

func matricesNoun(count int) string { return [...]string{"a matrix", "two matrices"}[count-1] }

// endsInValue reports whether a size and the matrices are followed by a line with one
// number. Only lines that end with the rows show that this is not an entry too many.
func endsInValue(b Block, count int) bool {
	head, last := b.Lines[0].Values, len(b.Lines)-1
	if len(head) != 1 || !isSize(head[0]) || head[0] < 2 || last < 2 || len(b.Lines[last].Values) != 1 {
		return false
	}
	n, seen := int64(head[0]), int64(0)
	for _, l := range b.Lines[1:last] {
		if length := int64(len(l.Values)); seen%n+length > n || length == 1 && seen%n == 0 {
			return false
		}
		seen += int64(len(l.Values))
	}
	return seen == int64(count)*n*n
}
