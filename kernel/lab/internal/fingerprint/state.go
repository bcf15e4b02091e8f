package fingerprint

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"sync"

	"github.com/permlab/permlab/problems"
)

// This file deals with what running the user's code does to it.

var (
	// settled maps the state in which our own calls left a value to the Print that it
	// had before. Thus a memo does not make a problem differ from itself within one
	// process. Any other change, to any part, gives a state that is not here.
	settled sync.Map
	// running counts the batches and probes that are in the user's code, which may be
	// writing to its maps. To read one meanwhile would end the process.
	running struct {
		sync.Mutex
		count int
	}
)

func enter() (leave func()) {
	add := func(n int) {
		running.Lock()
		defer running.Unlock()
		running.count += n
	}
	add(1)
	return func() { add(-1) }
}

// readMap returns a map's entries, unless code that is running may be writing to it.
func (s *survey) readMap(v reflect.Value) (entries []entry, ok bool) {
	running.Lock()
	defer running.Unlock()
	// No run writes to an algorithm's settings.
	if running.count > s.resting && s.purpose != settingsOnly {
		s.busy = true
		return nil, false
	}
	for k, e := range v.Seq2() {
		entries = append(entries, entry{key: k, value: e})
	}
	return entries, true
}

func before(context string, s *survey) (p Print, ok bool) {
	found, ok := settled.Load(Sum(context, s.state()))
	if ok {
		p = found.(Print)
		p.value = s.value
	}
	return p, ok
}

// Use marks the time during which the user's code runs. What changes in a problem
// until done is called is its working state, if the probes cannot tell. So is any
// change under a version.
func Use(prints ...Print) (done func()) {
	if !slices.ContainsFunc(prints, func(p Print) bool { return p.Own }) {
		return func() {}
	}
	leave := enter()
	return func() {
		defer leave()
		state := func(p Print) string { return take(p.value, purposeOf(p.Version), 1).state() }
		// Problems may share their scratch space, so all probing comes first.
		var unchanged []Print
		for _, p := range prints {
			if p.context == "" || p.InputChanged() != nil {
				continue
			}
			if p.probes != "" && state(p) != p.state {
				if values, _ := probe(p.value.(problems.Problem)); values != p.probes {
					continue
				}
			}
			unchanged = append(unchanged, p)
		}
		for _, p := range unchanged {
			key := Sum(p.context, state(p))
			p.value = nil // or it would never be freed
			settled.Store(key, p)
		}
	}
}

// InputChanged returns a doubt if a file or variable that the value reads is no
// longer what it was.
func (p Print) InputChanged() error {
	for input, digest := range p.inputs {
		if now, _ := hashInput(input); now != digest {
			return fmt.Errorf("it reads %s, which changed meanwhile", input.Name)
		}
	}
	return nil
}

// StateChanged returns a doubt if an algorithm is no longer in the state that its
// identity stands for. Call it between runs, during Use.
func (p Print) StateChanged() error {
	needsItsState := p.Own && p.context == "" && p.Doubt == nil
	if !needsItsState {
		return nil
	}
	switch s := take(p.value, proof, 1); {
	case s.busy:
		return s.doubted
	case s.state() == p.state:
		return nil
	}
	return errors.New("an earlier run has changed a field or variable that it reads, so keep its working state in local variables")
}

// ErrNoisy is the doubt about an objective that has not repeated a value.
var ErrNoisy = errors.New("it is noisy: it gives one order different values")

const probes = 5

// probe returns a digest of p's values on fixed orders, and whether the first
// order has the same value again afterwards.
func probe(p problems.Problem) (digest string, steady bool) {
	defer enter()()
	value := func(order []int) (text string) {
		defer func() {
			if recover() != nil {
				text = "panic"
			}
		}()
		if v := p.Evaluate(slices.Clone(order)); !math.IsNaN(v) {
			return fmt.Sprint(v)
		}
		return "NaN"
	}
	order := problems.Identity(p.Len())
	values := []any{value(order)}
	state := uint64(1) // a generator of our own, since stored keys depend on it
	for range probes - 1 {
		for i := len(order) - 1; i > 0; i-- {
			state = state*6364136223846793005 + 1442695040888963407
			j := (state >> 33) % uint64(i+1)
			order[i], order[j] = order[j], order[i]
		}
		values = append(values, value(order))
	}
	return Sum(values...), value(problems.Identity(len(order))) == values[0]
}
