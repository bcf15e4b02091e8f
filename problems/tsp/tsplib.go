package tsp

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/permlab/permlab/internal/text"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/internal/format"
	"github.com/permlab/permlab/problems/internal/meta"
)

// A document is a TSPLIB file: keywords, each with a value or a section of numbers.
type document struct {
	*text.File
	entries map[string]*entry
}

type entry struct {
	line  int
	value string // the first word, in upper case
	format.Block
}

var keywords = strings.Fields(`TYPE DIMENSION EDGE_WEIGHT_TYPE EDGE_WEIGHT_FORMAT
	NODE_COORD_SECTION EDGE_WEIGHT_SECTION TOUR_SECTION DISPLAY_DATA_SECTION FIXED_EDGES_SECTION EDGE_DATA_SECTION`)

func readDocument(f *text.File) (document, error) {
	d := document{f, map[string]*entry{}}
	lines, err := f.Lines()
	if err != nil {
		return d, err
	}
	var section *entry // nil in the specification
	for _, l := range lines {
		if l.Values != nil {
			if section == nil {
				return d, f.Errorf(l.Number, "these numbers are in no section")
			}
			section.Lines = append(section.Lines, l)
			continue
		}
		words := append(l.Words(), "", "")
		switch key := strings.ToUpper(words[0]); {
		case key == "EOF":
			return d, nil
		case d.entries[key] != nil:
			return d, f.Errorf(l.Number, "%s occurs twice", key)
		case slices.Contains(keywords, key) || strings.HasSuffix(key, "_SECTION"):
			d.entries[key], section = &entry{line: l.Number, value: strings.ToUpper(words[1])}, nil
			if strings.HasSuffix(key, "_SECTION") {
				section = d.entries[key]
			}
		case section != nil && !l.Comment() && !strings.Contains(l.Text, ":"):
			return d, f.Errorf(l.Number, "%.40q is not a number", l.Fault())
		}
	}
	return d, nil
}

func (d document) need(key string) (*entry, error) {
	if e := d.entries[key]; e != nil {
		return e, nil
	}
	return nil, d.Errorf(0, "there is no %s", key)
}

func (d document) dimension() (int, error) {
	e, err := d.need("DIMENSION")
	if err != nil {
		return 0, err
	}
	v, err := text.Notation{}.Float(e.value)
	if err != nil {
		return 0, d.Errorf(e.line, "DIMENSION: %w", err)
	}
	return format.Size(d.File, e.line, v, "cities")
}

// section returns a section that must have so many numbers.
func (d document) section(key string, count int64, needs string) (format.Block, error) {
	e, err := d.need(key)
	switch {
	case err != nil:
		return format.Block{}, err
	case len(e.Lines) == 0 && count > 0:
		return e.Block, d.Errorf(e.line, "no numbers follow %s", key)
	case e.Count() != count:
		return e.Block, e.Mismatch(d.File, count, fmt.Sprintf("%s must have %d", needs, count))
	}
	return e.Block, nil
}

func readTSPLIB(s *format.Source) (*Problem, error) {
	f := s.File
	d, err := readDocument(f)
	if err != nil {
		return nil, err
	}
	kind := cmp.Or(d.entries["TYPE"], &entry{value: "ATSP"})
	if kind.value != "TSP" && kind.value != "ATSP" {
		return nil, f.Errorf(kind.line, "the TYPE is %.40q, but an instance must be TSP or ATSP", kind.value)
	}
	for _, key := range []string{"FIXED_EDGES_SECTION", "EDGE_DATA_SECTION"} {
		if e := d.entries[key]; e != nil {
			return nil, f.Errorf(e.line, "%s constrains the tour, which permlab cannot do; remove it to solve the free problem", key)
		}
	}
	n, sizeErr := d.dimension()
	weights, weightsErr := d.need("EDGE_WEIGHT_TYPE")
	if err := cmp.Or(sizeErr, weightsErr); err != nil {
		return nil, err
	}
	if weights.value == "EXPLICIT" {
		distances, err := d.matrix(n, kind.value == "TSP")
		if err != nil {
			return nil, err
		}
		return d.blame(fromMatrix(s.Stem, n, s.Rounded(distances)))
	}
	rule, err := Metric(weights.value).rule()
	if err != nil {
		return nil, f.Errorf(weights.line, "%w; for any other, use EXPLICIT and give the distances", err)
	}
	if s.Round != nil && rule.kind == rounded {
		return nil, f.Errorf(weights.line, "%s rounds by a rule of its own, so --round does not apply", weights.value)
	}
	coordinates, err := d.coordinates(n, rule.dimensions)
	if err != nil {
		return nil, err
	}
	return d.blame(fromCoordinates(s.Stem, coordinates, rule.dimensions, Metric(weights.value), s.Round))
}

// blame adds the file's name to a constructor's error.
func (d document) blame(p *Problem, err error) (*Problem, error) {
	if err != nil {
		return nil, d.Errorf(0, "%w", err)
	}
	return p, nil
}

// coordinates places each node by its number, whatever the order of the lines.
func (d document) coordinates(n, dimensions int) ([]float64, error) {
	width := 1 + dimensions
	b, err := d.section("NODE_COORD_SECTION", int64(n*width), fmt.Sprintf("%d cities, each with a number and %d coordinates,", n, dimensions))
	if err != nil {
		return nil, err
	}
	var numbers format.Block
	for _, l := range b.Lines {
		if len(l.Values)%width != 0 {
			return nil, d.Errorf(l.Number, "this line has %d numbers, but a city has its own number and %d coordinates", len(l.Values), dimensions)
		}
		for node := range slices.Chunk(l.Values, width) {
			numbers.Lines = append(numbers.Lines, text.Line{Number: l.Number, Values: node[:1]})
		}
	}
	cities, err := format.Indices(d.File, numbers, 0, n, 1)
	if err != nil {
		return nil, err
	}
	values, coordinates := b.Values(), make([]float64, n*dimensions)
	for i, city := range cities {
		copy(coordinates[city*dimensions:], values[i*width+1:(i+1)*width])
	}
	return coordinates, nil
}

// A triangle is a symmetric matrix's layout, read by rows. One triangle by
// columns is the other by rows.
type triangle struct{ upper, diagonal bool }

var triangles = map[string]triangle{
	"UPPER_ROW": {true, false}, "LOWER_COL": {true, false},
	"LOWER_ROW": {false, false}, "UPPER_COL": {false, false},
	"UPPER_DIAG_ROW": {true, true}, "LOWER_DIAG_COL": {true, true},
	"LOWER_DIAG_ROW": {false, true}, "UPPER_DIAG_COL": {false, true},
}

// columns returns the range of columns that row i lists.
func (t triangle) columns(i, n int) (from, to int) {
	own := 0
	if t.diagonal {
		own = 1
	}
	if t.upper {
		return i + 1 - own, n
	}
	return 0, i + own
}

// suits reports whether the zeros of the diagonal, or else the lengths of the
// lines, show that a block is this triangle.
func (t triangle) suits(b format.Block, values []float64, n int) bool {
	lines := b.Lines
	for i := range n {
		from, to := t.columns(i, n)
		if t.diagonal && values[i-from] != 0 {
			return false
		}
		if !t.diagonal && to > from {
			if len(lines) == 0 || len(lines[0].Values) != to-from {
				return false
			}
			lines = lines[1:]
		}
		values = values[to-from:]
	}
	return true
}

func (d document) matrix(n int, symmetric bool) ([]float64, error) {
	layout, err := d.need("EDGE_WEIGHT_FORMAT")
	if err != nil {
		return nil, err
	}
	if err := meta.CheckEntries(n, n); err != nil {
		return nil, d.Errorf(d.entries["DIMENSION"].line, "%w", err)
	}
	needs := fmt.Sprintf("%s of size %d", layout.value, n)
	if layout.value == "FULL_MATRIX" {
		b, err := d.section("EDGE_WEIGHT_SECTION", int64(n*n), needs)
		if err != nil {
			return nil, err
		}
		values := b.Values()
		for i, v := range values {
			if back := values[i%n*n+i/n]; symmetric && v != back {
				return nil, d.Errorf(b.LineOf(int64(i)), "from city %d to %d is %v, but back is %v; an asymmetric instance needs TYPE: ATSP", i/n+1, i%n+1, v, back)
			}
		}
		return values, nil
	}
	t, ok := triangles[layout.value]
	if !ok {
		return nil, d.Errorf(layout.line, "unknown EDGE_WEIGHT_FORMAT %.40q; use FULL_MATRIX, or UPPER or LOWER followed by _ROW, _COL, _DIAG_ROW or _DIAG_COL", layout.value)
	}
	count := n * (n - 1) / 2
	if t.diagonal {
		count += n
	}
	b, err := d.section("EDGE_WEIGHT_SECTION", int64(count), needs)
	if err != nil {
		return nil, err
	}
	values := b.Values()
	if other := (triangle{!t.upper, t.diagonal}); n > 3 && !t.suits(b, values, n) && other.suits(b, values, n) {
		return nil, d.Errorf(layout.line, "the format is %s, but the numbers are laid out as the other triangle; exchange UPPER and LOWER", layout.value)
	}
	distances := make([]float64, n*n)
	for i := range n {
		from, to := t.columns(i, n)
		for k, v := range values[:to-from] {
			distances[i*n+from+k], distances[(from+k)*n+i] = v, v
		}
		values = values[to-from:]
	}
	return distances, nil
}

// ReadSolution reads the first tour of a TSPLIB tour file, or a bare order of the
// cities, by their names or by their numbers from 0 or 1. The note, if any, says
// how a doubtful file was understood.
func (p *Problem) ReadSolution(r io.Reader) (order []int, note string, err error) {
	f, err := text.Read(r)
	if err != nil {
		return nil, "", err
	}
	if !format.IsTSPLIB(f) {
		return format.Order(f, p.n, p.labels)
	}
	d, err := readDocument(f)
	if err != nil {
		return nil, "", err
	}
	tour, err := d.need("TOUR_SECTION")
	if err != nil {
		return nil, "", err
	}
	if n, err := d.dimension(); err == nil && n != p.n {
		return nil, "", f.Errorf(d.entries["DIMENSION"].line, "the tour has %d cities, but the problem has %d", n, p.n)
	}
	for i, l := range tour.Lines {
		if end := slices.Index(l.Values, -1); end >= 0 {
			tour.Lines[i].Values, tour.Lines = l.Values[:end], tour.Lines[:i+1]
			break
		}
	}
	b, err := d.section("TOUR_SECTION", int64(p.n), "the tour")
	if err != nil {
		return nil, "", err
	}
	order, err = format.Indices(f, b, 0, p.n, 1)
	return order, "", err
}

// WriteSolution writes an order as a TSPLIB tour file, counted from 1.
func (p *Problem) WriteSolution(w io.Writer, order []int) error {
	if err := problems.CheckOrder(order, p.n); err != nil {
		return err
	}
	head := fmt.Sprintf("NAME : %s.tour\nTYPE : TOUR\nDIMENSION : %d\nTOUR_SECTION\n", strings.Join(strings.Fields(p.name), " "), p.n)
	return format.WriteOrder(w, order, p.n, format.FromOne, head, "\n", "\n-1\nEOF\n")
}
