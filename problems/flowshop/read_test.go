package flowshop_test

import (
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/flowshop"
	"github.com/permlab/permlab/problems/internal/problemtest"
)

func readFirst(r io.Reader) (*flowshop.Problem, error) {
	all, err := flowshop.Read(r, flowshop.FlowTime)
	if err != nil {
		return nil, err
	}
	return all[0], nil
}

// The schedule is worked by hand. In binary fractions 0.1 + 0.2 would not be 0.3.
func TestDecimalSchedule(t *testing.T) {
	times, order := [][]float64{{0.2, 0.05}, {0.1, 0.7}}, []int{1, 0}
	p := problemtest.Must(flowshop.New(times, flowshop.FlowTime))
	want := []problems.Operation{{Job: 1, End: 0.1}, {Job: 1, Machine: 1, Start: 0.1, End: 0.8}, {Start: 0.1, End: 0.3}, {Machine: 1, Start: 0.8, End: 0.85}}
	if got := problemtest.Must(p.Schedule(order)).Operations; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if flow, span := p.Evaluate(order), problemtest.Must(flowshop.New(times, flowshop.Makespan)).Evaluate(order); flow != 1.65 || span != 0.85 {
		t.Errorf("got the flow time %v and the makespan %v", flow, span)
	}
}

func TestInexactTimesAreRefused(t *testing.T) {
	for _, times := range [][][]float64{{{1 << 52}, {1 << 52}}, {{1e-20}}, {{1e300}}} {
		_, err := flowshop.New(times, flowshop.FlowTime)
		problemtest.Fails(t, err, "exact sums")
	}
}

func TestFullPrecisionIsRounded(t *testing.T) {
	p := problemtest.Must(flowshop.New([][]float64{{1.0 / 3, 1000}}, flowshop.FlowTime))
	if got, notes := p.Evaluate([]int{0}), p.Notes(); got != 1000.33333333333 || len(notes) != 1 || !strings.Contains(notes[0], "rounded to 11 decimals") {
		t.Errorf("got %v with the notes %q", got, notes)
	}
}

func TestSolutionsByName(t *testing.T) {
	p := problemtest.Must(readFirst(strings.NewReader("job;cut;weld\ndoor, left;1;2\nroof;3;4\naxle;5;6\n")))
	for _, file := range []string{"axle\ndoor, left\nroof\n", "Plan\naxle;door, left;roof", "2,0,1", "3 1 2"} {
		if order, _, err := p.ReadSolution(strings.NewReader(file)); err != nil || !reflect.DeepEqual(order, []int{2, 0, 1}) {
			t.Errorf("%q: got %v, %v", file, order, err)
		}
	}
	_, _, err := p.ReadSolution(strings.NewReader("axle\nroof\nroof\n"))
	problemtest.Fails(t, err, "must name each of the 3 once")
}

func FuzzRead(f *testing.F) {
	problemtest.Fuzz(f, readFirst,
		"jobs, machines\n3 2 1 9 9\nprocessing times :\n1 2 3\n4 5 6\n", "2 0 1",
		"instance a\n2 2\n0 1 1 2\n0 3 1 4\n", "2,1",
		"Plan\njob;M1;M2;Total\n-;min;min;min\na;1,5;2;3,5\nb;3;4;7\n\nnote\n", "b\na\n")
}
