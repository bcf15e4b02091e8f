//go:build unix

package lab_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/permlab/permlab/kernel/internal/nbtest"
)

func TestNotebook(t *testing.T) {
	if testing.Short() {
		t.Skip("starts a kernel")
	}
	dir := t.TempDir()
	const (
		declare = `
func weight(item int) float64 { return float64(item + 1) }
func fromFile() problems.Problem {
	data, _ := os.ReadFile("data.txt")
	return problems.Func("mine", 6, func(order []int) float64 {
		return weight(order[0]) + float64(data[0]-'0')
	})
}
var run = lab.Run{Problem: fromFile(), Algorithm: gomea.PGOMEA{}, Options: search.Options{Evaluations: 2000}}
`
		show = "%%\nlab.Show(run.Result())"
	)
	// session runs cells in a new kernel; each is followed by what it must say.
	session := func(data string, steps ...[]string) []nbtest.Cell {
		if err := os.WriteFile(filepath.Join(dir, "data.txt"), []byte(data), 0o666); err != nil {
			t.Fatal(err)
		}
		var sources []string
		for _, step := range steps {
			sources = append(sources, step[0])
		}
		cells := nbtest.Run(t, dir, sources...)
		for i, cell := range cells {
			for _, want := range steps[i][1:] {
				if !strings.Contains(strings.Join(strings.Fields(cell.Text), " "), want) {
					t.Errorf("%s\ngave %s\nwant %q", cell.Source, cell.Text, want)
				}
			}
		}
		return cells
	}
	session("1",
		[]string{declare + show, "value 2 ", "computed and stored"},
		[]string{"func unrelated() func() { return func() {} }\n%%\nunrelated()()\nlab.Show(run)", "value 2 ", "loaded"},
		[]string{"func weight(item int) float64 { return float64(item + 5) }\n" + show, "value 6 ", "computed and stored"},
	)
	cells := session("1",
		[]string{"// After a restart.\n\n" + declare + show, "value 2 ", "loaded"},
		[]string{"!echo 12 > data.txt"}, // no value shows this edit
		[]string{show, "value 2 ", "computed and stored"},
		[]string{"%%\nrun.Algorithm = nil\nlab.Show(run.Result())", "Error: no algorithm was given"},
	)
	if failed := cells[3]; failed.Error == "" || strings.Contains(failed.Text, "goroutine") || cells[2].Error != "" {
		t.Errorf("the last two cells gave %+v", cells[2:])
	}
}
