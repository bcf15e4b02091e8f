package format

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/permlab/permlab/internal/text"
	"github.com/permlab/permlab/problems"
)

// A roadList is a table with a row for each pair of places.
type roadList struct {
	*table
	from, to *column
	names    []string
	pairs    [][2]int // by row
	respelt  []string // names that were taken for an earlier one
}

// widestList is the most columns among which those of a list of roads, operations or
// points are looked for.
const widestList = 12

// roadClaims finds two neighbouring columns that name the same places again and again.
func (t *table) roadClaims() []claim {
	if len(t.columns) < 3 || len(t.columns) > widestList || len(t.rows) < 3 {
		return nil
	}
	if from, to := t.headed(fromWords), t.headed(toWords); len(from) == 1 && len(to) == 1 && from[0] != to[0] {
		if l := t.newRoadList(from[0], to[0]); l != nil {
			return l.claims(clearly)
		}
	}
	for k := 1; k < len(t.columns); k++ {
		from, to := t.columns[k-1], t.columns[k]
		if coordinateHeading(from.heading) || machineNumber(from.heading) || machineWords.within(to.heading) {
			continue
		}
		if l := t.newRoadList(from, to); l != nil {
			if evidence := l.evidence(); evidence >= possible {
				return l.claims(evidence)
			}
		}
	}
	return nil
}

// newRoadList returns nil unless both columns are full of names or whole numbers,
// and those are not too many.
func (t *table) newRoadList(from, to *column) *roadList {
	for _, c := range []*column{from, to} {
		if c.words == 0 && !all(t.numbersIn(c), func(v float64) bool { return v == math.Trunc(v) }) {
			return nil
		}
	}
	l := &roadList{table: t, from: from, to: to, pairs: make([][2]int, len(t.rows))}
	places, folded := map[string]int{}, map[string]int{}
	for r := range t.rows {
		for end, name := range t.cellsOf(r, []*column{from, to}) {
			if name == "" || len(places) > problems.MaxItems {
				return nil
			}
			if _, known := places[name]; !known {
				places[name] = l.place(name, folded)
			}
			l.pairs[r][end] = places[name]
		}
	}
	if from.words+to.words == 0 {
		l.sortByNumber()
	}
	return l
}

// place returns the index of a new name. Names that differ only in case, spaces, a final
// full stop or the width of their letters are one place, and folded holds those so far.
func (l *roadList) place(name string, folded map[string]int) int {
	narrow := func(r rune) rune {
		if r >= '！' && r <= '～' {
			return r - '！' + '!'
		}
		return r
	}
	key := strings.ToLower(strings.Join(strings.Fields(strings.TrimSuffix(strings.Map(narrow, name), ".")), " "))
	if place, found := folded[key]; found {
		l.respelt = append(l.respelt, fmt.Sprintf("%q as %q", name, l.names[place]))
		return place
	}
	folded[key], l.names = len(l.names), append(l.names, name)
	return folded[key]
}

// sortByNumber puts numbered places in the order of their numbers.
func (l *roadList) sortByNumber() {
	value := func(name string) float64 { v, _ := l.grid.Notation.Float(name); return v }
	unsorted := slices.Clone(l.names)
	slices.SortFunc(l.names, func(a, b string) int { return cmp.Compare(value(a), value(b)) })
	index := indexOf(l.names)
	for r, pair := range l.pairs {
		l.pairs[r] = [2]int{index[unsorted[pair[0]]], index[unsorted[pair[1]]]}
	}
}

// lengths returns the columns that could hold the distances.
func (l *roadList) lengths() []*column {
	return slices.DeleteFunc(slices.Clone(l.data), func(c *column) bool { return c == l.from || c == l.to })
}

// evidence judges the pairs. Names that recur in both columns are clear. Numbers might be
// times, unless they make up every pair.
func (l *roadList) evidence() strength {
	n, rows, lengths := len(l.names), len(l.rows), l.lengths()
	placeInBoth := n < distinct(l.cells(l.from))+distinct(l.cells(l.to))
	if len(lengths) == 0 || rows < n-1 || !placeInBoth {
		return lastResort
	}
	if l.from.words > 0 && l.to.words > 0 {
		return clearly
	}
	loops := 0
	for r, pair := range l.pairs {
		if pair[0] == pair[1] {
			if loops++; l.at(r, lengths[0]) > 0 {
				return lastResort
			}
		}
	}
	roads := rows - loops
	switch {
	case n < 3, len(lengths) > 2, distinct(l.pairs) < rows, distinct(l.cells(l.from)) == rows:
		return lastResort
	case n >= 4 && (roads == n*(n-1) || 2*roads == n*(n-1)):
		return when(l.saysShop(), possible, clearly)
	case roads < n || l.saysShop():
		return lastResort
	case rows >= 2*n, slices.IsSorted(l.numbersIn(l.from)), loops == 0 && numbering(l.names, 4) && slices.Min(l.mentions()) > 1:
		return possible
	}
	return lastResort
}

func (l *roadList) claims(evidence strength) []claim {
	pairs := fmt.Sprintf("a list of pairs in the columns %s", l.handles([]*column{l.from, l.to}))
	// Wins and votes come as such lists too, but seldom the same both ways.
	ofDistances := slices.ContainsFunc(l.lengths(), func(c *column) bool { return slices.ContainsFunc(allWords(c.heading), distanceWords.has) })
	oneWay := !ofDistances && !fromWords.within(l.from.heading) && l.differsBack()
	return []claim{
		{kind: TSP, strength: when(oneWay, possible, evidence), evidence: pairs + ", with distances", read: func() (*Content, error) { return l.read(TSP) }},
		{kind: LOP, strength: when(oneWay, possible, ifStated), evidence: pairs + ", with what the first earns before the second", read: func() (*Content, error) { return l.read(LOP) }},
	}
}

// differsBack reports whether some pair has another number in the other direction.
func (l *roadList) differsBack() bool {
	lengths := l.lengths()
	if len(lengths) == 0 {
		return false
	}
	seen := map[[2]int]float64{}
	for r, pair := range l.pairs {
		if back, found := seen[[2]int{pair[1], pair[0]}]; found && back != l.at(r, lengths[0]) {
			return true
		}
		seen[pair] = l.at(r, lengths[0])
	}
	return false
}

func (l *roadList) read(kind string) (*Content, error) {
	n, lengths := len(l.names), l.lengths()
	switch {
	case len(lengths) != 1:
		return nil, l.Errorf(0, "a list of pairs needs one column of numbers, but has %d (%s); pick from, to and distance with --columns", len(lengths), l.handles(lengths))
	case int64(n)*int64(n) > text.MaxCells:
		return nil, l.Errorf(0, "the list has %d places, and their matrix would pass the limit of %d cells", n, text.MaxCells)
	}
	for r, cell := range l.cells(lengths[0]) {
		if !math.IsNaN(l.at(r, lengths[0])) {
			continue
		}
		if kind != TSP || !missing(cell) {
			return nil, l.fault(r, lengths[0])
		}
		l.set(r, lengths[0], math.Inf(1))
	}
	values, err := l.take(lengths)
	if err != nil {
		return nil, err
	}
	matrix := slices.Repeat([]float64{math.NaN()}, n*n)
	for r, pair := range l.pairs {
		entry := &matrix[pair[0]*n+pair[1]]
		if !math.IsNaN(*entry) && *entry != values[r] {
			return nil, l.Errorf(l.line(r), "from %s to %s is %v here, but %v on an earlier line", l.names[pair[0]], l.names[pair[1]], values[r], *entry)
		}
		*entry = values[r]
	}
	if l.respelt != nil {
		l.Notef("names that are spelt almost alike count as one: %s", list(l.respelt))
	}
	direction := l.fillUnlisted(matrix, kind)
	l.use(l.from, l.to)
	l.labels = nil
	l.account("a row per pair, from column %q to %q, with the number in %q, which holds %s", l.handle(l.from), l.handle(l.to), l.handle(lengths[0]), direction)
	if kind == TSP {
		l.settleDistances(matrix, n)
		l.noteDeadEnds()
	}
	return &Content{Size: n, Matrices: [][]float64{matrix}, Names: l.names}, nil
}

// mentions counts the rows that name each place.
func (l *roadList) mentions() []int {
	mentions := make([]int, len(l.names))
	for _, pair := range l.pairs {
		mentions[pair[0]]++
		mentions[pair[1]]++
	}
	return mentions
}

// noteDeadEnds tells of places that only one row names, which are often misspelt.
func (l *roadList) noteDeadEnds() {
	var once []string
	for place, count := range l.mentions() {
		if count == 1 {
			once = append(once, fmt.Sprintf("%q", l.names[place]))
		}
	}
	if once != nil {
		l.Notef("only one row names %s, so there is no tour; a place must be spelt the same in every row", list(once))
	}
}

// fillUnlisted gives the pairs that are not listed a value. Roads hold both ways unless
// some are listed in both directions.
func (l *roadList) fillUnlisted(matrix []float64, kind string) (direction string) {
	n := len(l.names)
	bothWays := kind == TSP && !slices.ContainsFunc(l.pairs, func(pair [2]int) bool {
		return pair[0] != pair[1] && !math.IsNaN(matrix[pair[1]*n+pair[0]])
	})
	if direction = "one way"; bothWays {
		direction = "both ways"
		for _, pair := range l.pairs {
			matrix[pair[1]*n+pair[0]] = matrix[pair[0]*n+pair[1]]
		}
	}
	for i, v := range matrix {
		if onDiagonal := i/n == i%n; onDiagonal || math.IsNaN(v) && kind != TSP {
			matrix[i] = 0
		} else if math.IsNaN(v) {
			matrix[i] = math.Inf(1)
		}
	}
	return direction
}
