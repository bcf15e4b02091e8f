// Study runs the experiments behind docs/auto.md. Its arguments are algorithms: a
// name of the command line, with settings after colons, or auto with parts taken
// out, as in auto-mixing-learning.
package main

import (
	"flag"
	"fmt"
	"log"
	"regexp"
	"slices"
	"strings"

	"github.com/permlab/permlab/gomea"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/inside"
	"github.com/permlab/permlab/kernel/internal/registry"
	"github.com/permlab/permlab/kernel/lab"
	"github.com/permlab/permlab/kernel/tables"
	"github.com/permlab/permlab/problems"
)

func main() {
	var e lab.Experiment
	set := flag.String("set", "design", "the instances: design, knowledge or test")
	only := flag.String("only", "", "a regular expression that picks instances by name")
	seeds := flag.Uint64("seeds", 5, "the number of seeds")
	flag.Int64Var(&e.Options.Evaluations, "evaluations", 0, "the budget of a run")
	flag.DurationVar(&e.Options.Time, "time", 0, "the time limit of a run")
	flag.IntVar(&e.Workers, "workers", 1, "the runs made at once")
	smoke := flag.Bool("smoke", false, "only check that it runs, with one seed and next to no budget")
	flag.Parse()
	if *smoke {
		*seeds, e.Options = 1, search.Options{Evaluations: 200}
	}

	if sets[*set] == nil {
		log.Fatalf("there is no set %q", *set)
	}
	e.Seeds = lab.Seeds(1, *seeds)
	e.Problems = slices.DeleteFunc(sets[*set](), func(p problems.Problem) bool {
		return !must(regexp.MatchString(*only, problems.Describe(p).Name))
	})
	for _, name := range flag.Args() {
		e.Algorithms = append(e.Algorithms, lab.Named(name, must(algorithm(name))))
	}
	results := lab.Results(must(e.Results()))
	fmt.Println(must(tables.Comparison(results).Markdown()))
	if len(e.Algorithms) > 1 && len(e.Problems) > 1 {
		fmt.Println(must(tables.Ranks(results).Markdown()))
	}
}

// An ablator makes Auto without some of its parts.
type ablator interface {
	Without(parts []string) (search.Algorithm, error)
}

func algorithm(name string) (search.Algorithm, error) {
	if parts, ok := strings.CutPrefix(name, "auto-"); ok {
		view, _ := inside.As[ablator](gomea.Auto{})
		return view.Without(strings.Split(parts, "-"))
	}
	fields := strings.Split(name, ":")
	return registry.New(fields[0], fields[1:])
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
