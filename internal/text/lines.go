package text

import (
	"iter"
	"slices"
	"strings"
	"unicode"
)

// A Line is a line that is not blank.
type Line struct {
	Number int // from 1
	// Text has no separators at its ends.
	Text string
	// Values is nil unless the line holds only numbers, perhaps before a comment.
	Values []float64
}

// Words returns the line's text in lower case, split at separators, colons and
// equals signs.
func (l Line) Words() []string {
	return strings.FieldsFunc(strings.ToLower(l.Text), func(r rune) bool { return separator(r) || r == ',' || r == ':' || r == '=' })
}

// Comment reports whether the line is marked as a comment.
func (l Line) Comment() bool { return uncommented(l.Text) == "" }

// Fault returns the first word that keeps the line from being numbers.
func (l Line) Fault() string {
	for token := range tokens(uncommented(l.Text), true) {
		if !IsNumber(token) {
			return token
		}
	}
	return l.Text
}

func separator(r rune) bool {
	return r == ' ' || (r < '0' || r > '9') && (r == ';' || r == '|' || r == '"' || unicode.IsSpace(r))
}

func errorValue(s string) bool {
	return slices.ContainsFunc([]string{"N/A", "DIV/0!", "REF!", "VALUE!", "NUM!", "NAME?"}, func(e string) bool { return strings.HasPrefix(s, e) })
}

func uncommented(line string) string {
	for _, sign := range []string{"#", "//"} {
		// A spreadsheet's "#N/A" or "#REF!" is damage, not a comment.
		if before, after, found := strings.Cut(line, sign); found && !errorValue(after) {
			line = before
		}
	}
	if strings.HasPrefix(line, "%") {
		return ""
	}
	return line
}

// pieces yields the text between separators other than commas, and whether it
// stands alone in quotes.
func pieces(line string) iter.Seq2[string, bool] {
	return func(yield func(string, bool) bool) {
		start := -1
		for i, r := range line {
			switch {
			case !separator(r):
				if start < 0 {
					start = i
				}
			case start >= 0:
				piece := line[start:i]
				if !yield(piece, r == '"' && start > 0 && line[start-1] == '"' && IsNumber(piece) && piece[0] != ',') {
					return
				}
				start = -1
			}
		}
		if start >= 0 {
			yield(line[start:], false)
		}
	}
}

// tokens yields the words and numbers of a line.
func tokens(line string, commasSeparate bool) iter.Seq[string] {
	return func(yield func(string) bool) {
		for piece, quoted := range pieces(line) {
			if quoted || !commasSeparate {
				if piece = strings.TrimRight(piece, ","); piece != "" && !yield(piece) {
					return
				}
				continue
			}
			for token := ""; piece != ""; {
				if token, piece, _ = strings.Cut(piece, ","); token != "" && !yield(token) {
					return
				}
			}
		}
	}
}

// numeric reports whether a line could be numbers, whatever its commas are.
func numeric(line string) bool {
	for _, r := range line {
		if !separator(r) && !strings.ContainsRune("0123456789.,+-eE'\u2019\u2212\u2013", r) {
			return false
		}
	}
	return strings.ContainsAny(line, "0123456789")
}

// commasSeparate reports whether unquoted commas part numbers. They are inside
// numbers only if they never fail to be, and something else parts some of those.
func (f *File) commasSeparate() bool {
	if !strings.Contains(f.text, ",") {
		return false
	}
	inside := false
	for line := range strings.Lines(f.text) {
		if line = uncommented(line); !strings.Contains(line, ",") || !numeric(line) {
			continue
		}
		count, commas := 0, false
		for piece, quoted := range pieces(line) {
			if count++; quoted || !strings.Contains(piece, ",") {
				continue
			}
			if commas = true; piece[0] == ',' || piece[len(piece)-1] == ',' || !IsNumber(piece) {
				return true
			}
		}
		inside = inside || commas && (count > 1 || strings.Contains(line, ";"))
	}
	return !inside
}

// Lines returns the lines that are not blank, with the values of those that are
// numbers. Spaces, tabs, semicolons, bars and commas all separate numbers,
// except that commas may be decimal. The result must not be changed.
func (f *File) Lines() ([]Line, error) {
	if f.lines == nil && f.linesErr == nil {
		f.lines, f.linesErr = f.readLines()
	}
	return f.lines, f.linesErr
}

func (f *File) readLines() ([]Line, error) {
	commas := f.commasSeparate()
	var notation Notation
	for line := range strings.Lines(f.text) {
		if line = uncommented(line); strings.ContainsAny(line, ".,") && numeric(line) {
			notation.pointDoubt = notation.pointDoubt || strings.Contains(line, ";")
			for token := range tokens(line, commas) {
				notation.observe(token)
			}
		}
	}
	lines := make([]Line, 0, min(strings.Count(f.text, "\n")+1, 1<<16))
	var values []float64
	number := 0
	for line := range strings.Lines(f.text) {
		number++
		l := Line{Number: number, Text: strings.TrimFunc(line, func(r rune) bool { return separator(r) || r == ',' })}
		if l.Text == "" {
			continue
		}
		var done bool
		if values, done = naturals(values[:0], l.Text); !done && !l.Comment() {
			var err error
			if values, err = notation.numbers(values, uncommented(line), commas); err != nil {
				return nil, f.Errorf(number, "%w", err)
			}
		}
		if len(values) > 0 {
			l.Values = slices.Clone(values)
		}
		lines = append(lines, l)
	}
	if len(lines) == 0 {
		return nil, f.Errorf(0, "the file is empty")
	}
	return lines, nil
}

// numbers appends the numbers of a line to an empty slice, or none if it has text.
func (n Notation) numbers(values []float64, line string, commasSeparate bool) ([]float64, error) {
	if !numeric(line) {
		return values, nil
	}
	for token := range tokens(line, commasSeparate) {
		v, err := n.Float(token)
		if err != nil && IsNumber(token) {
			return nil, err
		} else if err != nil {
			return values[:0], nil
		}
		values = append(values, v)
	}
	return values, nil
}

// naturals is the fast path of numbers, for a line of only digits and spaces.
func naturals(values []float64, line string) ([]float64, bool) {
	var v int64
	digits := 0
	for i := 0; i <= len(line); i++ {
		switch {
		case i < len(line) && digit(line[i]) && digits < 15:
			v, digits = 10*v+int64(line[i]-'0'), digits+1
		case i < len(line) && line[i] != ' ' && line[i] != '\t':
			return values[:0], false
		case digits > 0:
			values, v, digits = append(values, float64(v)), 0, 0
		}
	}
	return values, true
}
