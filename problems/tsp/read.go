package tsp

import (
	"io"
	"math"
	"slices"
	"strings"

	"github.com/permlab/permlab/internal/text"
	"github.com/permlab/permlab/problems/internal/format"
)

// Read returns the instance in a TSPLIB file of type TSP or ATSP, or in a
// spreadsheet export. That holds a matrix of distances, of which one triangle may
// be empty; coordinates, for the metric Euclidean; or columns headed latitude and
// longitude, for GreatCircle. Names are optional.
func Read(r io.Reader) (*Problem, error) {
	f, err := text.Read(r)
	if err != nil {
		return nil, err
	}
	layout, err := format.Survey(f)
	if err != nil {
		return nil, err
	}
	if layout == format.TSPLIB {
		return readTSPLIB(f)
	}
	if table, columns := format.Coordinates(f); table != nil {
		return readCoordinates(f, table, columns)
	}
	if layout != format.Sized {
		s, err := format.ReadSheet(f)
		if err != nil {
			return nil, err
		}
		if (s.Rows != s.Columns || !s.Hollow()) && (s.Columns == 3 || s.Columns == 4) && s.Numbered(4) {
			s.DropNumbers()
		}
		if (s.Columns == 2 || s.Columns == 3) && s.Rows > s.Columns {
			if err := s.Complete(); err != nil {
				return nil, err
			}
			return finish(f, s.RowNames)(fromCoordinates(format.Stem(f), s.Values, s.Columns, Euclidean))
		}
	}
	n, distances, names, err := format.Matrix(f, true)
	if err != nil {
		return nil, err
	}
	return finish(f, names)(fromMatrix(format.Stem(f), n, distances))
}

// finish returns a function that adds the cities' names to a new problem, or the
// file's name to the error.
func finish(f *text.File, names []string) func(*Problem, error) (*Problem, error) {
	return func(p *Problem, err error) (*Problem, error) {
		if err != nil {
			return nil, f.Errorf(0, "%w", err)
		}
		p.labels = names
		return p, nil
	}
}

// readCoordinates ignores every column but the coordinates and the names.
func readCoordinates(f *text.File, t *text.Table, headings []string) (*Problem, error) {
	var columns []int
	for _, heading := range headings {
		columns = append(columns, t.Column(heading))
	}
	nameColumn := t.Column("name|city|location|label|place|town")
	if nameColumn < 0 && !slices.Contains(columns, 0) {
		nameColumn = 0
	}
	var coordinates []float64
	var names []string
	for i, row := range t.Rows {
		if i == len(t.Rows)-1 && format.Total(row.Cell(0)) {
			break
		}
		for _, c := range columns {
			x, err := t.Float(row, c)
			if err != nil {
				return nil, err
			}
			if math.IsInf(x, 0) {
				return nil, f.Errorf(row.Line, "a coordinate is infinite")
			}
			coordinates = append(coordinates, x)
		}
		if nameColumn >= 0 {
			names = append(names, row.Cell(nameColumn))
		}
	}
	if slices.Contains(names, "") {
		names = nil
	}
	metric := Euclidean
	if strings.HasPrefix(headings[0], "lat") {
		metric = GreatCircle
	}
	return finish(f, names)(fromCoordinates(format.Stem(f), coordinates, len(columns), metric))
}
