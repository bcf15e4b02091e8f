package catalog

import (
	"embed"
	"strconv"
	"strings"
	"sync"

	"github.com/permlab/permlab/problems"
)

// tables has a line per instance: its name, its size, the SHA-256 of its file;
// then, for each objective, the start of its digest, the best-known value (with
// "!" if proven optimal, or "?" if it is only [problems.Listed]) and the key of
// that value's source; last, for Taillard's flow shops, the flow time of 2014.
//
//go:embed tables/*.csv
var tables embed.FS

const digestLen = 16

type entry struct {
	set                *set
	index              int // from 1
	name, size, sha256 string
	objectives         [2]struct{ digest, best, source string }
	value2014          string
}

// parsed holds each set's entries once they have been needed.
var parsed sync.Map

func (s *set) entries() []entry {
	if all, ok := parsed.Load(s); ok {
		return all.([]entry)
	}
	data, err := tables.ReadFile("tables/" + s.name + ".csv")
	if err != nil {
		panic(err) // the tables are part of the program
	}
	var all []entry
	for i, line := range strings.Fields(string(data))[1:] {
		var c [10]string
		copy(c[:], strings.Split(line, ","))
		e := entry{set: s, index: i + 1, name: c[0], size: c[1], sha256: c[2], value2014: c[9]}
		for k := range e.objectives {
			o := &e.objectives[k]
			o.digest, o.best, o.source = c[3+3*k], c[4+3*k], c[5+3*k]
		}
		all = append(all, e)
	}
	parsed.Store(s, all)
	return all
}

func findSet(name string) *set {
	for _, s := range sets {
		if strings.EqualFold(s.name, name) {
			return s
		}
	}
	return nil
}

// lookup finds an instance by name. The VRF set's files are called VFR, and both
// spellings are in use.
func lookup(name string) (entry, bool) {
	if rest, ok := strings.CutPrefix(strings.ToLower(name), "vrf"); ok {
		name = "vfr" + rest
	}
	for _, s := range sets {
		for _, e := range s.entries() {
			if strings.EqualFold(e.name, name) {
				return e, true
			}
		}
	}
	return entry{}, false
}

func (e entry) describes(info problems.Info, objective int) bool {
	return e.objectives[objective].digest == info.Digest[:digestLen] && e.size == info.Size
}

// recognise finds an instance by content. Its name only chooses among equal ones.
func recognise(info problems.Info, objective int) (found entry, ok bool) {
	for _, s := range sets {
		if s.kind != info.Kind {
			continue
		}
		for _, e := range s.entries() {
			if e.describes(info, objective) && (!ok || strings.EqualFold(e.name, info.Name)) {
				found, ok = e, true
			}
		}
	}
	return found, ok
}

func (e entry) references(objective int) (all []problems.Reference) {
	add := func(name, value, source string, standing problems.Standing) {
		value, optimal := strings.CutSuffix(value, "!")
		if v, err := strconv.ParseFloat(value, 64); err == nil {
			all = append(all, problems.Reference{Name: name, Value: v, Optimal: optimal, Source: source, Standing: standing})
		}
	}
	o := e.objectives[objective]
	if value, weak := strings.CutSuffix(o.best, "?"); weak {
		add("best known", value, sources[o.source], problems.Listed)
	} else {
		add("best known", value, sources[o.source], problems.BestKnown)
	}
	if objective == 0 {
		add("2014", e.value2014, source2014, problems.Listed)
	}
	return all
}

func (e entry) open(s settings) (instance, error) {
	objective, err := s.choose(e.name, e.set.kind)
	if err != nil {
		return instance{}, err
	}
	var p problems.Problem
	if e.set.generate != nil {
		p, err = e.set.generate(e.index, objective)
	} else {
		p, err = e.load(objective)
	}
	if err != nil {
		return instance{}, err
	}
	info := problems.Describe(p)
	info.Name, info.References = e.name, e.references(objective)
	return instance{problem: p, info: info}, nil
}
