package learn

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/permlab/permlab/gomea/linkage"
	"github.com/permlab/permlab/internal/cpu"
	"github.com/permlab/permlab/internal/guard"
	"github.com/permlab/permlab/internal/rng"
	"github.com/permlab/permlab/problems"
)

func never() bool { return false }

// filled returns a learner with a random population, and its positions and keys by item.
func filled(n, members int) (l *Learner, positions [][]int, keys [][]float64) {
	r := rand.New(rand.NewPCG(uint64(n), uint64(members)))
	l = New(n, never)
	l.Begin(members, new(rng.Source(7)))
	for m := range members {
		order, sorted, items, byItem := r.Perm(n), make([]float32, n), make([]uint16, n), make([]float64, n)
		for i := range sorted {
			sorted[i] = r.Float32()
		}
		slices.Sort(sorted)
		for i, item := range order {
			items[i], byItem[item] = uint16(item), float64(sorted[i])
		}
		l.Set(m, items, sorted)
		positions, keys = append(positions, problems.Inverse(order)), append(keys, byItem)
	}
	return l, positions, keys
}

func TestMeasuresFollowThePapersOnEveryPath(t *testing.T) {
	for _, size := range [][2]int{{2, 1}, {7, 2}, {16, 5}, {33, 64}, {140, 9}} {
		for _, measure := range []Measure{Product, Ordering, Proximity, Distance} {
			var first *linkage.Matrix
			var firstTree []linkage.Merge
			for _, path := range cpu.Paths() {
				restore := cpu.Use(path)
				l, positions, keys := filled(size[0], size[1])
				check := guard.All(t, guard.Slice(&l.matrix), guard.Slice(&l.positions), guard.Slice(&l.keys))
				l.Measure(measure)
				got, tree := l.Matrix(), l.Cluster().Merges
				restore()
				check()
				if first == nil {
					first, firstTree = got, tree
				} else if !reflect.DeepEqual(got, first) || !slices.Equal(tree, firstTree) {
					t.Fatalf("%v, measure %d: %v differs from the plain path", size, measure, path)
				}
				for i := range size[0] {
					for j := range i {
						if want := definition(measure, positions, keys, i, j); math.Abs(got.At(i, j)-want) > 1e-5 {
							t.Fatalf("%v, measure %d, items %d and %d: got %v, want %v", size, measure, i, j, got.At(i, j), want)
						}
					}
				}
			}
		}
	}
}

func definition(measure Measure, positions [][]int, keys [][]float64, i, j int) float64 {
	var before, squares, distance float64
	size := float64(len(keys))
	for m := range keys {
		if positions[m][i] < positions[m][j] {
			before++
		}
		gap := keys[m][i] - keys[m][j]
		squares += gap * gap
		distance += math.Abs(float64(positions[m][i] - positions[m][j]))
	}
	ordering, proximity := 1.0, 1-squares/size
	if p := before / size; p > 0 && p < 1 {
		ordering += p*math.Log2(p) + (1-p)*math.Log2(1-p)
	}
	return [...]float64{ordering * proximity, ordering, proximity, 1 - distance/size/float64(len(keys[0]))}[measure]
}

// naiveUPGMA merges the closest pair of clusters, working out every mean anew.
func naiveUPGMA(m *linkage.Matrix) (sets [][]int) {
	var clusters [][]int
	for item := range m.N {
		clusters, sets = append(clusters, []int{item}), append(sets, []int{item})
	}
	for len(clusters) > 1 {
		a, b, best := 0, 0, -1.0
		for i := range clusters {
			for j := range i {
				sum := 0.0
				for _, x := range clusters[i] {
					for _, y := range clusters[j] {
						sum += m.At(x, y)
					}
				}
				if mean := sum / float64(len(clusters[i])*len(clusters[j])); mean > best {
					a, b, best = j, i, mean
				}
			}
		}
		clusters[a] = slices.Sorted(slices.Values(slices.Concat(clusters[a], clusters[b])))
		clusters, sets = slices.Delete(clusters, b, b+1), append(sets, clusters[a])
	}
	return sets
}

func setsOf(f *Family) (sets [][]int) {
	for _, set := range f.Sets {
		var items []int
		for _, item := range f.Items[set.Lo:set.Hi] {
			items = append(items, int(item))
		}
		sets = append(sets, slices.Sorted(slices.Values(items)))
	}
	return sets
}

func TestClusterIsUPGMA(t *testing.T) {
	src := rng.Source(1)
	for n := 1; n <= 45; n++ {
		l := New(n, never)
		l.Begin(0, &src)
		l.Noise(&src)
		want := naiveUPGMA(l.Matrix())
		var f Family
		f.SetTree(l.Cluster(), n)
		got := setsOf(&f)
		slices.SortFunc(got, slices.Compare)
		slices.SortFunc(want, slices.Compare)
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("n = %d: got %v, want %v", n, got, want)
		}
	}
}

// In a flat matrix every choice is a tie, and the chain must still end.
func TestTiesFavourNoItem(t *testing.T) {
	const n, rounds = 6, 3000
	l, src := New(n, never), rng.Source(2)
	var firstMerges [n]int
	for range rounds {
		l.Begin(0, &src)
		clear(l.matrix)
		m := l.Cluster().Merges[0]
		firstMerges[m.Left]++
		firstMerges[m.Right]++
	}
	for item, count := range firstMerges {
		if count < 880 || count > 1120 {
			t.Errorf("item %d was in the first merge %d times, want about 1000", item, count)
		}
	}
}
