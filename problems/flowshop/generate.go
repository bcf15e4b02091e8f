package flowshop

import (
	"cmp"
	"fmt"

	"github.com/permlab/permlab/problems/internal/meta"
	"github.com/permlab/permlab/problems/internal/taillard"
)

// Generate returns a flow shop with times uniform on 1..99, drawn as in
// Taillard, "Benchmarks for basic scheduling problems", EJOR 64, 1993. His
// published seeds give his instances.
func Generate(jobs, machines int, seed uint64, o Objective) (*Problem, error) {
	if err := cmp.Or(meta.CheckCount(jobs, "jobs"), meta.CheckCount(machines, "machines"), meta.CheckEntries(jobs, machines)); err != nil {
		return nil, fmt.Errorf("flowshop: %w", err)
	}
	g := taillard.New(seed)
	times := make([]float64, jobs*machines)
	for k := range machines {
		for job := range jobs {
			times[job*machines+k] = float64(g.Between(1, 99))
		}
	}
	p, err := build(jobs, machines, times, o)
	if err != nil {
		return nil, fmt.Errorf("flowshop: %w", err)
	}
	p.name = fmt.Sprintf("flowshop-%dx%d-%d", jobs, machines, seed)
	return p, nil
}

// Taillard returns instance k of Taillard's 120, counted from 1: Taillard(31,
// FlowTime) is ta031. Package catalog adds the best-known values.
func Taillard(k int, o Objective) (*Problem, error) {
	if k < 1 || k > 10*len(taillardSets) {
		return nil, fmt.Errorf("flowshop: Taillard's instances count from 1 to %d, so there is no number %d", 10*len(taillardSets), k)
	}
	set := &taillardSets[(k-1)/10]
	p, err := Generate(set.jobs, set.machines, set.seeds[(k-1)%10], o)
	if err != nil {
		return nil, err
	}
	p.name = fmt.Sprintf("ta%03d", k)
	return p, nil
}

var taillardSets = [...]struct {
	jobs, machines int
	seeds          [10]uint64
}{
	{20, 5, [10]uint64{873654221, 379008056, 1866992158, 216771124, 495070989, 402959317, 1369363414, 2021925980, 573109518, 88325120}},
	{20, 10, [10]uint64{587595453, 1401007982, 873136276, 268827376, 1634173168, 691823909, 73807235, 1273398721, 2065119309, 1672900551}},
	{20, 20, [10]uint64{479340445, 268827376, 1958948863, 918272953, 555010963, 2010851491, 1519833303, 1748670931, 1923497586, 1829909967}},
	{50, 5, [10]uint64{1328042058, 200382020, 496319842, 1203030903, 1730708564, 450926852, 1303135678, 1273398721, 587288402, 248421594}},
	{50, 10, [10]uint64{1958948863, 575633267, 655816003, 1977864101, 93805469, 1803345551, 49612559, 1899802599, 2013025619, 578962478}},
	{50, 20, [10]uint64{1539989115, 691823909, 655816003, 1315102446, 1949668355, 1923497586, 1805594913, 1861070898, 715643788, 464843328}},
	{100, 5, [10]uint64{896678084, 1179439976, 1122278347, 416756875, 267829958, 1835213917, 1328833962, 1418570761, 161033112, 304212574}},
	{100, 10, [10]uint64{1539989115, 655816003, 960914243, 1915696806, 2013025619, 1168140026, 1923497586, 167698528, 1528387973, 993794175}},
	{100, 20, [10]uint64{450926852, 1462772409, 1021685265, 83696007, 508154254, 1861070898, 26482542, 444956424, 2115448041, 118254244}},
	{200, 10, [10]uint64{471503978, 1215892992, 135346136, 1602504050, 160037322, 551454346, 519485142, 383947510, 1968171878, 540872513}},
	{200, 20, [10]uint64{2013025619, 475051709, 914834335, 810642687, 1019331795, 2056065863, 1342855162, 1325809384, 1988803007, 765656702}},
	{500, 20, [10]uint64{1368624604, 450181436, 1927888393, 1759567256, 606425239, 19268348, 1298201670, 2041736264, 379756761, 28837162}},
}
