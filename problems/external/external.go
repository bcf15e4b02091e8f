// Package external makes a problem of a program in any language.
//
// The program reads an order on each line of its standard input, as items from 0
// between spaces, and answers with a line that holds the order's value. It must flush
// each answer, send all else to standard error, and end when its input does. In Python:
//
//	for line in sys.stdin:
//	    order = [int(item) for item in line.split()]
//	    print(cost(order), flush=True)
//
// A run starts one copy for each worker, in the working folder, and sends it many
// orders without waiting for each. No copy outlives the run. What a program does cannot
// be seen, so package lab reuses and resumes its runs only under a Version.
package external

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"sync"
	"time"

	"github.com/permlab/permlab/problems"
)

// Command returns the problem of some items whose values a program gives. Argv is the
// program and its arguments, as in "python3", "cost.py"; no shell reads them.
func Command(name string, items int, argv ...string) problems.Problem {
	return Program{Name: name, Items: items, Argv: slices.Clone(argv)}
}

// A Program is a [Command] with settings.
type Program struct {
	Name  string
	Items int
	Argv  []string
	// Timeout is the longest wait for one answer, after which the run fails. Zero
	// means a minute. It is no part of a stored run's identity.
	Timeout time.Duration
}

// Len returns Items.
func (p Program) Len() int { return p.Items }

// Describe returns the name.
func (p Program) Describe() problems.Info { return problems.Info{Name: cmp.Or(p.Name, "program")} }

// Resolve checks the fields.
func (p Program) Resolve() (problems.Problem, error) {
	name := p.Describe().Name
	switch {
	case len(p.Argv) == 0:
		return nil, fmt.Errorf("external: %s has no command", name)
	case p.Timeout < 0 || p.Timeout > 0 && p.Timeout < time.Millisecond:
		return nil, fmt.Errorf("external: the Timeout of %s is %v; give a positive one with a unit, as in 10*time.Minute", name, p.Timeout)
	}
	return p, nil
}

// Evaluate starts the program for one order, and panics if that fails.
func (p Program) Evaluate(order []int) (value float64) {
	b, stop := p.Start()
	defer stop()
	if err := b.EvaluateBatch(context.Background(), [][]int{order}, func(_ int, v float64) { value = v }); err != nil {
		panic(err)
	}
	return value
}

// Start makes it a [problems.Starter]. Copies of the program start when they are needed.
func (p Program) Start() (b problems.BatchEvaluator, stop func()) {
	p.Timeout = cmp.Or(p.Timeout, time.Minute)
	pool := &pool{program: p}
	return pool, pool.stop
}

// A pool has as many processes as it has had callers at once.
type pool struct {
	program Program
	mu      sync.Mutex
	idle    []*process
}

func (pool *pool) EvaluateBatch(ctx context.Context, orders [][]int, found func(int, float64)) error {
	if len(orders) == 0 || ctx.Err() != nil {
		return ctx.Err()
	}
	p, err := pool.take()
	if err != nil {
		return err
	}
	sound := false
	defer func() {
		if !sound {
			p.end(0)
			return
		}
		pool.mu.Lock()
		defer pool.mu.Unlock()
		pool.idle = append(pool.idle, p)
	}()
	if err = p.exchange(ctx, orders, found); err != nil && ctx.Err() == nil {
		return p.explain(err)
	}
	sound = err == nil && !p.inputClosed
	return err
}

func (pool *pool) take() (*process, error) {
	pool.mu.Lock()
	defer pool.mu.Unlock()
	if last := len(pool.idle) - 1; last >= 0 {
		p := pool.idle[last]
		pool.idle = pool.idle[:last]
		return p, nil
	}
	p, err := start(pool.program)
	if errors.Is(err, exec.ErrNotFound) && len(pool.program.Argv) == 1 {
		err = fmt.Errorf("%w; give the program and each argument as a string of its own", err)
	}
	if err != nil {
		return nil, fmt.Errorf("external: %s cannot be started: %w", pool.program.Describe().Name, err)
	}
	return p, nil
}

// farewell is how long a program has to end by itself once its input has.
const farewell = time.Second

func (pool *pool) stop() {
	pool.mu.Lock()
	defer pool.mu.Unlock()
	var wg sync.WaitGroup
	for _, p := range pool.idle {
		wg.Go(func() { p.end(farewell) })
	}
	wg.Wait()
	pool.idle = nil
}
