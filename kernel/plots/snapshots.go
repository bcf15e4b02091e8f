package plots

import (
	"fmt"
	"math"
	"slices"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/internal/compare"
	"github.com/permlab/permlab/kernel/lab"
	"github.com/permlab/permlab/kernel/plots/internal/figure"
)

// oneRun returns the only run of a source.
func oneRun(source lab.Source) (*lab.Result, error) {
	results, err := compare.Gather([]lab.Source{source})
	if err != nil {
		return nil, err
	}
	if len(results) > 1 {
		return nil, fmt.Errorf("this plot shows one run, but the source has %d; give it a lab.Run or one of the Results", len(results))
	}
	return results[0], nil
}

// about returns a figure without panels that is titled after a run.
func about(r *lab.Result) *figure.Figure {
	f := &figure.Figure{Title: fmt.Sprintf("%s on %s, seed %d", r.Algorithm, r.Problem.Name, r.Seed)}
	if !r.Complete() {
		f.Notes = []string{fmt.Sprintf("The run is not complete (%s).", r.Stop)}
	}
	if r.Violation > 0 {
		f.Notes = append(f.Notes, "The run found no feasible order; its least violation is "+compare.Exact(r.Violation)+".")
	}
	return f
}

// severalRuns returns runs on one instance, and a figure without panels that has
// a key for each of their algorithms.
func severalRuns(sources []lab.Source) ([]*lab.Result, *figure.Figure, error) {
	results, err := compare.Gather(sources)
	if err != nil {
		return nil, nil, err
	}
	if len(results) == 1 {
		return results, about(results[0]), nil
	}
	f := &figure.Figure{Title: results[0].Problem.Name}
	for _, r := range results {
		if r.Problem.Name != f.Title {
			return nil, nil, fmt.Errorf("this plot shows runs on one instance, but they are on %s and %s", f.Title, r.Problem.Name)
		}
		if line := lineOf(f, r.Algorithm); line.Symbol == len(f.Legend) {
			f.Legend = append(f.Legend, keyOf(line))
		}
		if !r.Complete() {
			f.Notes = append(f.Notes, fmt.Sprintf("Seed %d of %s is not complete (%s).", r.Seed, r.Algorithm, r.Stop))
		}
		if r.Violation > 0 {
			f.Notes = append(f.Notes, fmt.Sprintf("Seed %d of %s found no feasible order.", r.Seed, r.Algorithm))
		}
	}
	return results, f, nil
}

// lineOf returns an empty line in the style of a figure's key, or in the next style if it has no such key.
func lineOf(f *figure.Figure, key string) figure.Mark {
	if i := slices.IndexFunc(f.Legend, func(k figure.Key) bool { return k.Name == key }); i >= 0 {
		return series(i, key)
	}
	return series(len(f.Legend), key)
}

// A need is the part of a snapshot that a plot shows.
type need struct {
	// what names the part, and who records it.
	what, who string
	in        func(search.Snapshot) bool
}

// snapshots returns those of a run's snapshots that have what is needed, and at least one.
func (s settings) snapshots(r *lab.Result, n need) ([]search.Snapshot, error) {
	all, err := r.LoadSnapshots()
	if err != nil {
		return nil, err
	}
	if len(all) == 0 {
		return nil, fmt.Errorf("%s on %s has no snapshots; a single lab.Run of a population-based algorithm records them, and an experiment by default does not", r.Algorithm, r.Problem.Name)
	}
	var shots []search.Snapshot
	var sizes []int
	for _, shot := range all {
		if n.in(shot) {
			if sizes = append(sizes, shot.PopulationSize); s.population == nil || *s.population == int64(shot.PopulationSize) {
				shots = append(shots, shot)
			}
		}
	}
	if slices.Sort(sizes); sizes == nil {
		return nil, fmt.Errorf("the snapshots of %s on %s have no %s; %s", r.Algorithm, r.Problem.Name, n.what, n.who)
	} else if shots == nil {
		return nil, fmt.Errorf("no snapshot is of a population of %d; the sizes are %v", *s.population, slices.Compact(sizes))
	}
	return shots, nil
}

// inside returns the only run of a source, with its snapshots.
func (s settings) inside(source lab.Source, n need) (*lab.Result, []search.Snapshot, error) {
	r, err := oneRun(source)
	if err != nil {
		return nil, nil, err
	}
	shots, err := s.snapshots(r, n)
	return r, shots, err
}

// large returns the least size of a population that counts as large in a run.
// Plots prefer those, since what a few members have in common is chance.
func large(shots []search.Snapshot) int {
	largest := 0
	for _, shot := range shots {
		if shot.Generation > 1 {
			largest = max(largest, shot.PopulationSize)
		}
	}
	return min(largest, max(32, largest/4))
}

// pick returns the snapshot that At asks for, or else the one of a large
// population with the highest score.
func (s settings) pick(shots []search.Snapshot, score func(search.Snapshot) float64) search.Snapshot {
	least := large(shots)
	best, highest := shots[len(shots)-1], math.Inf(-1)
	for _, shot := range shots {
		v := math.Inf(-1)
		if s.at != nil {
			v = -math.Abs(float64(shot.Evaluations) - float64(*s.at))
		} else if shot.PopulationSize >= least {
			v = score(shot)
		}
		if v > highest {
			best, highest = shot, v
		}
	}
	return best
}

// lives sorts snapshots by the population that they show, in order of first appearance.
func lives(shots []search.Snapshot) [][]search.Snapshot {
	var all [][]search.Snapshot
	latest := map[int]int{} // from a size to its latest population
	for _, shot := range shots {
		i, ok := latest[shot.PopulationSize]
		if ok {
			// A later population of the same size counts its generations anew.
			before := all[i][len(all[i])-1]
			ok = shot.Generation > before.Generation && birth(shot) == birth(before)
		}
		if !ok {
			i, latest[shot.PopulationSize], all = len(all), len(all), append(all, nil)
		}
		all[i] = append(all[i], shot)
	}
	return all
}

// birth returns when a snapshot's population began, or 0 if that is not recorded.
func birth(shot search.Snapshot) int64 {
	for _, life := range slices.Backward(shot.Populations) {
		if life.Size == shot.PopulationSize {
			return life.Start
		}
	}
	return 0
}

// longestLife returns the snapshots of the large population that has the most.
func longestLife(shots []search.Snapshot) (longest []search.Snapshot) {
	least := large(shots)
	for _, life := range lives(shots) {
		if life[0].PopulationSize >= least && len(life) >= len(longest) {
			longest = life
		}
	}
	return longest
}

func moment(shot search.Snapshot) string {
	return fmt.Sprintf("Population of %d, generation %d, after %s evaluations", shot.PopulationSize, shot.Generation, thousands(shot.Evaluations))
}

// items returns an axis that names the items in the given order.
func items(r *lab.Result, order []int) figure.Axis {
	a := figure.Axis{Label: "Item"}
	for _, item := range order {
		name := fmt.Sprint(item)
		if item < len(r.Problem.Labels) {
			name = r.Problem.Labels[item]
		}
		a.Categories = append(a.Categories, name)
	}
	return a
}
