package flowshop

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/permlab/permlab/problems"
)

// Seeds runs a constructive heuristic by name, and returns its orders, best
// first. The names are "johnson", "cds", "palmer", "ra", "racs", "raes", "neh",
// "lr" and "rz". CDS makes up to m-1 orders, LR up to n and the others one.
//
// The empty name means LR for flow time and CDS for makespan. If a single order
// is wanted, it means the best of LR(n/m) for flow time and NEH for makespan.
func (p *Problem) Seeds(b problems.Budget, heuristic string, count int) (found []problems.Solution, err error) {
	if count < 0 {
		return nil, fmt.Errorf("flowshop: %d seeds were asked for; the number cannot be negative", count)
	}
	b, name := orUnmetered(b), strings.ToLower(heuristic)
	if name == "" && count <= 1 {
		name, count = [...]string{FlowTime: "lr", Makespan: "neh"}[p.objective], 0
	} else if name == "" {
		name = [...]string{FlowTime: "lr", Makespan: "cds"}[p.objective]
	}
	var one problems.Solution
	switch name {
	case "cds":
		found = p.cdsOrders(b)
	case "lr":
		found = p.lrOrders(b, cmp.Or(count, p.n/p.m, 1))
	case "johnson":
		one, err = p.Johnson(b)
	case "palmer":
		one = p.Palmer(b)
	case "ra":
		one = p.RapidAccess(b)
	case "racs":
		one = p.RACS(b)
	case "raes":
		one = p.RAES(b)
	case "neh":
		one = p.NEH(b)
	case "rz":
		one = p.RZ(b)
	default:
		err = fmt.Errorf("flowshop: there is no heuristic %q; the names are johnson, cds, palmer, ra, racs, raes, neh, lr and rz", heuristic)
	}
	if one.Order != nil {
		found = append(found, one)
	}
	slices.SortStableFunc(found, byValue)
	return found[:min(len(found), max(1, count))], err
}

// NewLocalSearch returns one of the flow shop's own local searches. Each serves
// both objectives.
//
//   - "neh" takes the jobs in random order and moves each to its first best
//     place, until a whole pass brings no gain (Ruiz and Stützle, EJOR 177, 2007).
//   - "ho-chang" makes one sweep of exchanges, chosen by the gaps between jobs
//     (Ho and Chang, EJOR 52, 1991).
//   - "cut-and-repair" moves jobs into the two largest gaps of the schedule,
//     until that brings no gain (after Tseng and Lin, EJOR 198, 2009).
//
// Aalvanger (2017) only sketches the last two, so their details are ours: see
// docs/domain-knowledge.md. The empty name gives "neh" for makespan and nil for
// flow time, where that thesis found no search to pay off inside GOMEA.
func (p *Problem) NewLocalSearch(name string, r *rand.Rand) (problems.LocalSearch, error) {
	switch strings.ToLower(name) {
	case "":
		if p.objective == FlowTime {
			return nil, nil
		}
		fallthrough
	case "neh":
		s := newPlacer(p)
		return func(b problems.Budget, order []int, _ float64, depth int) float64 {
			value, _ := s.nehDescent(orUnmetered(b), r, order, p.whole(order), depth)
			return p.inUnits(value)
		}, nil
	case "ho-chang":
		return p.newHoChang(), nil
	case "cut-and-repair":
		return p.newCutAndRepair(), nil
	}
	return nil, fmt.Errorf("flowshop: there is no local search %q; the names are neh, ho-chang and cut-and-repair", name)
}

// Dependency returns the measure "palmer" or "rz" of Aalvanger (2017), Eq. 8.3
// and 8.4: one minus the distance between two jobs' indices, scaled to 0..1. The
// empty name means "rz" for flow time and "palmer" for makespan.
func (p *Problem) Dependency(name string) (func(i, j int) float64, error) {
	var index []float64
	switch cmp.Or(strings.ToLower(name), [...]string{FlowTime: "rz", Makespan: "palmer"}[p.objective]) {
	case "palmer":
		index = p.palmerIndex()
	case "rz":
		index = p.rzIndex(0)
	default:
		return nil, fmt.Errorf("flowshop: there is no dependency %q; the names are palmer and rz", name)
	}
	spread := max(1, slices.Max(index)-slices.Min(index)) // indices are whole
	return func(i, j int) float64 { return 1 - math.Abs(index[i]-index[j])/spread }, nil
}
