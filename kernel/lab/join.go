package lab

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/lab/internal/store"
)

// Join returns the runs of several sources as one source, each run once.
//
// Its results may be grouped by Algorithm and Problem.Name. Where one name stands
// for different settings, budgets or data, what differs is added to it, as in
// "pgomea (PopulationSize=64)" or "ta001 (makespan)". If sources have the same
// seeds, a note says so: equal runs then count once, and runs that differ, as timed
// ones do, are all kept.
func Join(sources ...Source) Source { return joined(sources) }

type joined []Source

func (sources joined) Results() ([]*Result, error) {
	var all []*Result
	for _, s := range sources {
		if s == nil {
			return nil, errors.New("lab: a source is nil")
		}
		results, err := s.Results()
		if err != nil {
			return nil, err
		}
		for _, r := range results {
			if r == nil {
				return nil, errors.New("lab: a result is nil")
			}
			all = append(all, new(*r))
		}
	}
	return distinguish(all)
}

// distinguish drops doubles and makes names distinct, in place.
func distinguish(results []*Result) ([]*Result, error) {
	for _, r := range results {
		r.Algorithm, r.Problem.Name = r.algorithmName.of(r.Algorithm), r.problemName.of(r.Problem.Name)
		r.algorithmName.plain, r.problemName.plain = r.Algorithm, r.Problem.Name
	}
	kept := dropDoubles(results)
	for _, group := range groupBy(kept, func(r *Result) string { return strings.ToLower(r.Problem.Name) }) {
		if err := adopt(group); err != nil {
			return nil, err
		}
	}
	for _, group := range groupBy(kept, func(r *Result) string { return r.Problem.Name }) {
		nameProblems(group)
	}
	for _, group := range groupBy(kept, func(r *Result) string { return r.Algorithm }) {
		nameAlgorithms(group)
	}
	for _, r := range kept {
		r.algorithmName.distinct, r.problemName.distinct = r.Algorithm, r.Problem.Name
	}
	noteSharedSeeds(kept)
	return kept, nil
}

// dropDoubles keeps each run once, in place. A finished run
// takes the place of an attempt at it.
func dropDoubles(results []*Result) []*Result {
	kept, places := results[:0], make(map[[2]string][]int, len(results))
	var repeated []*Result
	for _, r := range results {
		if r.record == nil {
			kept = append(kept, r)
			continue
		}
		id := [2]string{r.record.Key, r.Algorithm}
		same := slices.IndexFunc(places[id], func(i int) bool { return !r.Complete() || !kept[i].Complete() || sameOutcome(kept[i], r) })
		if same < 0 {
			places[id], kept = append(places[id], len(kept)), append(kept, r)
			continue
		}
		switch old := &kept[places[id][same]]; {
		case !(*old).Complete() && (r.Complete() || r.Evaluations >= (*old).Evaluations):
			*old = r
		case r.Complete() && !sameFile(r.File, (*old).File):
			repeated = append(repeated, r)
		}
	}
	if repeated != nil {
		noteOnce(fmt.Sprintf("The sources have seeds in common. Equal runs count once, which leaves out %s, such as %s.", plural(len(repeated), "run"), repeated[0].title()))
	}
	return kept
}

// noteSharedSeeds says so if runs that differ have the same names and seed.
func noteSharedSeeds(results []*Result) {
	type run struct {
		algorithm, problem string
		seed               uint64
	}
	var again []*Result
	seen := make(map[run]bool, len(results))
	for _, r := range results {
		if id := (run{r.Algorithm, r.Problem.Name, r.Seed}); r.Complete() && seen[id] {
			again = append(again, r)
		} else if r.Complete() {
			seen[id] = true
		}
	}
	if again != nil {
		noteOnce(fmt.Sprintf("The sources have seeds in common, with %s more for seeds that they already have, such as %s. All are kept, but runs of one seed may not be independent.",
			plural(len(again), "run"), again[0].title()))
	}
}

func sameOutcome(a, b *Result) bool {
	return a.Value == b.Value && a.Evaluations == b.Evaluations && slices.Equal(a.Best, b.Best)
}

func sameFile(a, b string) bool {
	if a == b {
		return true
	}
	a, _ = filepath.Abs(a) // without a working folder, both are empty
	b, _ = filepath.Abs(b)
	return a == b
}

// groupBy keeps the order in which groups and their members first occur.
func groupBy[K comparable](results []*Result, key func(*Result) K) (groups [][]*Result) {
	place := map[K]int{}
	for _, r := range results {
		k := key(r)
		i, ok := place[k]
		if !ok {
			i, place[k], groups = len(groups), len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], r)
	}
	return groups
}

var noRecord = new(store.Record)

func (r *Result) stored() *store.Record { return cmp.Or(r.record, noRecord) }

// problemIdentity is as fine as what is known: a result from elsewhere may have no more than an objective.
func (r *Result) problemIdentity() string {
	return cmp.Or(r.stored().Problem.Identity, r.Problem.Digest, r.Problem.Objective)
}

// adopt gives imported results the problem of the other results of that name.
func adopt(namesakes []*Result) error {
	var known []*Result
	for _, group := range groupBy(namesakes, (*Result).problemIdentity) {
		if group[0].Problem.Len > 0 {
			known = append(known, group[0])
		}
	}
	for _, r := range namesakes {
		if r.Problem.Len > 0 || r.record == nil {
			continue
		}
		fitting := slices.DeleteFunc(slices.Clone(known), func(k *Result) bool { return !sameObjective(r.Problem.Objective, k.Problem.Objective) })
		if len(fitting) > 1 {
			return fmt.Errorf("lab: the imported results on %s fit several problems of that name; give ImportCSV the right one", r.Problem.Name)
		}
		for _, k := range fitting {
			r.record = new(*r.record)
			r.Problem, r.problem, r.problemName, r.record.Problem = k.Problem, k.problem, k.problemName, k.stored().Problem
		}
	}
	return nil
}

// sameObjective reports whether a file's word for an objective, if any, fits a problem's.
func sameObjective(written, actual string) bool {
	plain := strings.NewReplacer("total", "", " ", "", "-", "", "_", "").Replace
	return written == "" || plain(strings.ToLower(written)) == plain(strings.ToLower(actual))
}

func nameProblems(namesakes []*Result) {
	groups := groupBy(namesakes, (*Result).problemIdentity)
	for _, group := range groups {
		// Best-known values improve: use those of a problem at hand, else the latest.
		current := group[0]
		for _, r := range group {
			if current.problem == nil && (r.problem != nil || r.stored().Environment.Ended.After(current.stored().Environment.Ended)) {
				current = r
			}
		}
		for _, r := range group {
			r.Problem.References = current.Problem.References
		}
	}
	rename(groups, func(r *Result) *string { return &r.Problem.Name }, (*Result).problemIdentity, func(r *Result) map[string]string {
		traits := map[string]string{"#objective": r.Problem.Objective, "#size": r.Problem.Size}
		if r.Problem.Maximized {
			traits["#sense"] = "maximised"
		}
		return traits
	})
}

func nameAlgorithms(namesakes []*Result) {
	label := func(r *Result) *string { return &r.Algorithm }
	identity := func(r *Result) string { return r.stored().Algorithm.Identity }
	groups := groupBy(namesakes, identity)
	revisions, revised := map[string]int{}, map[string]bool{} // by type
	for _, group := range groups {
		a := group[0].stored().Algorithm
		if other, ok := revisions[a.Type]; ok && other != a.Revision {
			revised[a.Type] = true
		}
		revisions[a.Type] = a.Revision
	}
	rename(groups, label, identity, func(r *Result) map[string]string {
		a := r.stored().Algorithm
		traits := map[string]string{"#type": a.Type}
		if maps.Copy(traits, r.Settings); revised[a.Type] {
			traits["revision"] = strconv.Itoa(a.Revision)
		}
		return traits
	})
	for _, group := range groups {
		// Budgets that differ between instances are normal. On one instance they are not.
		var mixed, ruleMixed bool
		for _, runs := range groupBy(group, func(r *Result) string { return r.Problem.Name }) {
			mixed = mixed || len(groupBy(runs, (*Result).limits)) > 1
			for _, same := range groupBy(runs, (*Result).rule) {
				ruleMixed = ruleMixed || len(groupBy(same, (*Result).limits)) > 1
			}
		}
		if !mixed {
			continue
		}
		key := (*Result).rule
		if ruleMixed {
			key = (*Result).limits
		}
		rename(groupBy(group, key), label, func(r *Result) string { return r.stored().Key }, func(r *Result) map[string]string {
			budget, machine, _ := strings.Cut(key(r), "\n")
			return map[string]string{"#budget": budget, "#machine": machine}
		})
	}
}

// limits describes all that the run's budget adds to its key.
func (r *Result) limits() string { return describeLimits(r.Options) + r.machine() }

// rule is like limits, but the same for all instances whose budgets followed one rule.
func (r *Result) rule() string {
	return cmp.Or(r.stored().Budget.Rule, describeLimits(r.Options)) + r.machine()
}

func (r *Result) machine() string {
	if b := r.stored().Budget; b.Machine != "" {
		return fmt.Sprintf("\n%s, workers=%d", b.Machine, max(1, b.Workers))
	}
	return ""
}

func describeLimits(o search.Options) string {
	var words []string
	if o.Evaluations > 0 {
		words = append(words, count(o.Evaluations)+" evaluations")
	}
	if o.Time > 0 {
		words = append(words, o.Time.String())
	}
	if o.Target != nil {
		words = append(words, "target "+number(*o.Target))
	}
	return strings.Join(words, ", ")
}

// rename adds to the name of each group the traits in which the groups differ,
// or else the start of its identity. A trait that starts with # shows only its value.
func rename(groups [][]*Result, field func(*Result) *string, identity func(*Result) string, traitsOf func(*Result) map[string]string) {
	if len(groups) < 2 {
		return
	}
	traits, differing := make([]map[string]string, len(groups)), map[string]bool{}
	for i, group := range groups {
		traits[i] = traitsOf(group[0])
		for _, either := range []map[string]string{traits[0], traits[i]} {
			for k := range either {
				if traits[0][k] != traits[i][k] {
					differing[k] = true
				}
			}
		}
	}
	suffixes, uses := make([]string, len(groups)), map[string]int{}
	for i := range groups {
		var words []string
		for _, k := range slices.Sorted(maps.Keys(differing)) {
			if value := traits[i][k]; value != "" && k[0] == '#' {
				words = append(words, value)
			} else if value != "" {
				words = append(words, k+"="+value)
			}
		}
		if words != nil {
			suffixes[i] = " (" + strings.Join(words, ", ") + ")"
		}
		uses[suffixes[i]]++
	}
	for i, group := range groups {
		suffix := suffixes[i]
		if uses[suffix] > 1 {
			suffix += fmt.Sprintf(" #%.6s", identity(group[0]))
		}
		for _, r := range group {
			*field(r) += suffix
		}
	}
}

const importedType = "imported"

// Named returns an algorithm that appears in results under a name of your
// choice. The name is no part of a run's key, so changing it recomputes nothing.
func Named(name string, a search.Algorithm) search.Algorithm {
	if n, ok := a.(named); ok {
		a = n.Algorithm
	}
	return named{a, name}
}

type named struct {
	search.Algorithm
	name string
}

func (n named) Name() string { return n.name }
