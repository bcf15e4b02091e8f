package registry

import (
	"reflect"
	"strings"
	"testing"

	"github.com/permlab/permlab/gomea"
	"github.com/permlab/permlab/gomea/linkage"
)

func TestSettings(t *testing.T) {
	got, err := New("PGOMEA-rt", []string{"variant=o-r", "PopulationSize=12", "configuration=2", "linkage=tree", "subsets=[[0,1],[2]]"})
	want := gomea.PGOMEA{Variant: gomea.OR, PopulationSize: 12, Configuration: 2, Linkage: linkage.LearnedTree, Subsets: [][]int{{0, 1}, {2}}}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
	for setting, want := range map[string]string{
		"variant": "KEY=VALUE", "variant=x": "X-R|X-O|O-R|O-O", "colour=red": "population-size", "configuration=1.5": "whole number", "subsets=null": "lists",
	} {
		if _, err := New("pgomea", []string{setting}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", setting, err, want)
		}
	}
}

func TestNamesAreUnique(t *testing.T) {
	all := All()
	for i := 1; i < len(all); i++ {
		if all[i].Name == all[i-1].Name {
			t.Errorf("%s is registered twice", all[i].Name)
		}
	}
}

func FuzzSetting(f *testing.F) {
	f.Add(uint(0), "subsets=[[1]]")
	f.Add(uint(1), "variant=xr")
	f.Fuzz(func(t *testing.T, which uint, setting string) {
		e := All()[which%uint(len(entries))]
		if a, err := New(e.Name, []string{setting}); err == nil && reflect.TypeOf(a) != reflect.TypeOf(e.Algorithm) {
			t.Errorf("got a %T", a)
		}
	})
}
