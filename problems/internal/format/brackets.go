package format

import (
	"encoding/json"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/permlab/permlab/internal/text"
)

// This file turns the matrices in JSON, and those that NumPy or Python print, into tables.
// One scanner serves all three, since package json takes neither spaces for commas nor
// Infinity, which Python writes.

// A node is a scalar, a list or an object.
type node struct {
	line   int
	opener byte   // '[', '{', or 0 for a scalar
	key    string // in its object
	// text is a scalar's value, or the inside of a list that holds only scalars. Such a
	// list has no items, so that a large matrix needs few nodes.
	text  string
	items []node
}

func (n node) flat() bool { return n.opener == '[' && n.items == nil }

// record reports whether a node is an object of scalars.
func (n node) record() bool {
	return n.opener == '{' && n.items != nil && all(n.items, func(member node) bool { return member.opener == 0 })
}

// opening matches what may stand before the first bracket, as in "d = np.array(".
var opening = regexp.MustCompile("^\\s*(```\\w*\\s*)?(\\w+\\s*=\\s*)?((np\\.|numpy\\.)?(array|matrix)\\(\\s*)?")

type scanner struct {
	*Source
	rest        string
	line, nodes int
}

// bracketedTables returns the tables of a file that consists of brackets, or else nil.
func (s *Source) bracketedTables() ([]text.Part, error) {
	sc := &scanner{Source: s, rest: s.Text(), line: 1}
	var roots []node
	for {
		sc.advance(len(opening.FindString(sc.rest[:min(len(sc.rest), 200)])))
		inside := strings.TrimSpace(sc.rest[min(1, len(sc.rest)):])
		nested := strings.HasPrefix(sc.rest, "[") && strings.IndexAny(inside, "[({") == 0 || strings.HasPrefix(sc.rest, "{") && strings.IndexAny(inside, `"'`) == 0
		if !nested {
			break
		}
		root, err := sc.value(0)
		if err != nil {
			return nil, err
		}
		roots = append(roots, root)
		tail, _, _ := strings.Cut(sc.rest, "\n") // such as ", dtype=int32)"
		if strings.ContainsAny(tail, "[{") {
			return nil, s.Errorf(sc.line, "%.40q follows the closing bracket", tail)
		}
		sc.advance(len(tail))
	}
	if roots == nil {
		return nil, nil
	}
	if strings.Trim(sc.rest, "` \t\n") != "" {
		return nil, s.Errorf(sc.line, "%.40q follows the closing bracket", sc.rest)
	}
	var tables []text.Part
	for i, root := range roots {
		if len(roots) > 1 {
			root.key = strconv.Itoa(i + 1)
		}
		found, err := sc.tablesIn(root, nil)
		if err != nil {
			return nil, err
		}
		tables = append(tables, found...)
	}
	if tables == nil {
		return nil, s.Errorf(0, "there is no matrix in it; JSON must have a list of rows, each a list of numbers or an object")
	}
	return tables, nil
}

func (sc *scanner) advance(bytes int) {
	sc.line, sc.rest = sc.line+strings.Count(sc.rest[:bytes], "\n"), sc.rest[bytes:]
}

const bracketSeparators = " \t\n,:"

func (sc *scanner) skipSeparators() {
	sc.advance(len(sc.rest) - len(strings.TrimLeft(sc.rest, bracketSeparators)))
}

// value reads a node at some depth of brackets.
func (sc *scanner) value(depth int) (n node, err error) {
	const deepest = 16
	n.line = sc.line
	if sc.nodes++; sc.nodes > maxRows || depth > deepest {
		return n, sc.Errorf(sc.line, "there are more than the limit of %d rows and members, or %d levels of brackets", maxRows, deepest)
	}
	kind := strings.IndexByte("[({", sc.rest[0])
	if kind < 0 {
		n.text, err = sc.scalar()
		return n, err
	}
	closer := "])}"[kind]
	n.opener = "[[{"[kind]
	sc.advance(1)
	if end := strings.IndexAny(sc.rest, "[](){}\"'"); end >= 0 && sc.rest[end] == closer && n.opener == '[' {
		n.text = sc.rest[:end]
		sc.advance(end + 1)
		return n, nil
	}
	for key, haveKey := "", false; ; {
		if sc.skipSeparators(); sc.rest == "" {
			return n, sc.Errorf(n.line, "this bracket is never closed")
		}
		if sc.rest[0] == closer {
			sc.advance(1)
			return n, nil
		}
		item, err := sc.value(depth + 1)
		if err != nil {
			return n, err
		}
		if haveKey = n.opener == '{' && !haveKey; haveKey {
			key = item.text
		} else {
			item.key = key
			n.items = append(n.items, item)
		}
	}
}

func (sc *scanner) scalar() (string, error) {
	quote := sc.rest[0]
	if quote != '"' && quote != '\'' {
		end := strings.IndexAny(sc.rest, bracketSeparators+"[](){}")
		if end == 0 {
			return "", sc.Errorf(sc.line, "%q closes no bracket", sc.rest[:1])
		} else if end < 0 {
			end = len(sc.rest)
		}
		word := sc.rest[:end]
		sc.advance(end)
		return word, nil
	}
	for i := 1; i < len(sc.rest); i++ {
		switch sc.rest[i] {
		case '\\':
			i++
		case quote:
			value := sc.rest[1:i]
			_ = json.Unmarshal([]byte(sc.rest[:i+1]), &value) // what is not JSON stays as it is written
			sc.advance(i + 1)
			return value, nil
		}
	}
	return "", sc.Errorf(sc.line, "a quotation mark is never closed")
}

// cells returns the scalars of a list, and false if it holds anything else.
func (n node) cells() (cells []string, ok bool) {
	const most = 1 << 17 // with which the row is refused for its width
	for cell := range strings.FieldsFuncSeq(n.text, func(r rune) bool { return r == ',' || r <= ' ' }) {
		if cells = append(cells, cell); len(cells) == most {
			break
		}
	}
	for _, item := range n.items {
		if item.opener != 0 {
			return nil, false
		}
		cells = append(cells, item.text)
	}
	return cells, n.opener == '['
}

// tablesIn returns the lists of rows in a node. Its siblings may hold the rows' names.
func (sc *scanner) tablesIn(n node, siblings []node) ([]text.Part, error) {
	listOfRows := n.opener == '[' && len(n.items) > 0 && n.items[0].opener != 0
	objectOfRows := n.opener == '{' && len(n.items) > 1 && all(n.items, node.record)
	if listOfRows || objectOfRows {
		table, err := sc.table(n, siblings)
		return []text.Part{table}, err
	}
	if n.opener != '{' {
		if n.flat() && n.key != "" && n.text != "" {
			sc.leaveOut("member", n.key, "no matrix")
		}
		return nil, nil
	}
	var tables []text.Part
	for _, member := range n.items {
		found, err := sc.tablesIn(member, n.items)
		if err != nil {
			return nil, err
		}
		tables = append(tables, found...)
	}
	return tables, nil
}

// table makes a row of each item of a list or an object.
func (sc *scanner) table(n node, siblings []node) (text.Part, error) {
	part := text.Part{Name: n.key}
	var keys, names []string
	if n.items[0].opener == '{' {
		keys = n.items[0].keys()
	}
	header := keys
	if n.opener == '{' {
		names = n.keys()
		part.Notes = []string{"the outer keys were taken as the rows; pandas writes the columns there, unless it is given orient=\"index\""}
	} else if i := slices.IndexFunc(siblings, func(s node) bool { return s.key == "columns" }); i >= 0 && keys == nil { // as pandas writes with orient="split"
		header, _ = siblings[i].cells()
	} else if keys == nil {
		names = namesAmong(siblings, len(n.items))
	}
	add := func(line int, name string, cells []string) {
		if names != nil {
			cells = append([]string{name}, cells...)
		}
		part.AppendRow(cells)
		part.Origins = append(part.Origins, line)
	}
	if header != nil {
		add(n.line, "", header)
	}
	for r, item := range n.items {
		cells, ok := item.cells()
		if keys != nil {
			cells, ok = item.members(keys)
		}
		if slices.Contains(cells, "...") {
			return part, sc.Errorf(item.line, "NumPy has left out part of the matrix; write it with numpy.savetxt")
		}
		if !ok {
			return part, sc.Errorf(item.line, "the rows in JSON must be alike, and hold only numbers and names")
		}
		add(item.line, text.Row{Cells: names}.Cell(r), cells)
	}
	return part, nil
}

func (n node) keys() (keys []string) {
	for _, member := range n.items {
		keys = append(keys, member.key)
	}
	return keys
}

// members returns an object's values in the order of the keys, and false unless it has just those.
func (n node) members(keys []string) (cells []string, ok bool) {
	values := map[string]string{}
	for _, member := range n.items {
		values[member.key] = member.text
	}
	for _, key := range keys {
		value, found := values[key]
		if !found {
			return nil, false
		}
		cells = append(cells, value)
	}
	return cells, n.record() && len(n.items) == len(keys)
}

// namesAmong returns the only list of so many names among nodes, or nil.
func namesAmong(nodes []node, count int) (names []string) {
	for _, n := range nodes {
		cells, _ := n.cells()
		if _, words := tally(cells); n.opener == '[' && len(cells) == count && words == count {
			if names != nil {
				return nil
			}
			names = cells
		}
	}
	return names
}
