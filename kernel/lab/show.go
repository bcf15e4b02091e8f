package lab

import (
	"errors"
	"fmt"
	"io"
	"os"
	"reflect"
	"regexp"
	"strings"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/internal/display"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/catalog"
)

// Show displays each value: in a notebook as rich output, elsewhere as text.
//
// A Run, an Experiment or another Source is loaded or computed, and summarised.
// A problem is described, with how its file was read and the start of its data.
// A figure, a table or anything else with the method
//
//	Display() (map[string]any, error) // content by MIME type, with text/plain
//
// shows itself. Nil is skipped, so that Show(run.Result()) works, and other values
// are printed.
//
// An error, or a failed run, becomes one sentence on standard error. After the
// last value Show then ends the program with status 1, which fails the cell.
func Show(values ...any) {
	failed := false
	for _, value := range values {
		bundle, err := render(value)
		if bundle != nil && display.Active() {
			if sending := display.Send("", bundle); err == nil {
				err = sending
			}
		} else if bundle != nil {
			fmt.Println(strings.TrimRight(fmt.Sprint(bundle["text/plain"]), "\n"))
		}
		if err != nil {
			failed = true
			report(err)
		}
	}
	if failed && !isWorker { // which must get to its experiment
		os.Exit(1)
	}
}

var packagePrefix = regexp.MustCompile(`^(lab|search|problems|catalog|gomea|plots|tables|stats|landscape): `)

// report writes an error, and for a panic in a cell, the line that raised it.
func report(err error) {
	fmt.Fprintln(stderr, "Error:", packagePrefix.ReplaceAllString(err.Error(), ""))
	var panicked interface {
		Site() (file string, line int)
	}
	if errors.As(err, &panicked) {
		fmt.Fprint(stderr, display.CellLine(panicked.Site()))
	}
}

func render(value any) (map[string]any, error) {
	if v := reflect.ValueOf(value); value == nil || v.Kind() == reflect.Pointer && v.IsNil() {
		return nil, nil
	}
	switch v := value.(type) {
	case error:
		return nil, v
	case interface {
		Display() (map[string]any, error)
	}:
		return v.Display()
	case *search.Result:
		return (&Result{Result: *v}).Display()
	case Run:
		r, err := v.Result()
		bundle, _ := render(r)
		return bundle, err
	case *Run:
		return render(*v)
	case []*Result:
		if v == nil {
			return nil, nil
		}
		return render(Results(v))
	case Source:
		results, err := v.Results()
		if err != nil {
			return nil, err
		}
		return summarize(results).bundle(), failures(results)
	case problems.Problem:
		explanation, err := catalog.Explain(v)
		if err != nil {
			return nil, err
		}
		return map[string]any{"text/plain": explanation}, nil
	}
	return map[string]any{"text/plain": fmt.Sprint(value)}, nil
}

var stderr io.Writer = display.Stderr

// notice tells the user something that is not an error.
func notice(format string, a ...any) { fmt.Fprintf(stderr, "Note: "+format+"\n", a...) }

// sayHowRead tells the user, once, how a problem's file was read. In a notebook that is
// ordinary output, since it warns of nothing.
func sayHowRead(p problems.Problem) {
	how := catalog.HowRead(p)
	if _, said := noted.LoadOrStore(how, true); said || how == "" {
		return
	}
	if display.Active() {
		fmt.Println(how + ".")
	} else {
		fmt.Fprintln(stderr, how+".")
	}
}
