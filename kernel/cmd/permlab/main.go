// Permlab is a notebook laboratory for permutation optimisation. Run
// "permlab help" for its commands.
package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/permlab/permlab/kernel/internal/interrupt"
)

// commands holds the constructor of each command; a command's file adds its own.
var commands []func() *cobra.Command

// A usageError is a mistake in the command line that a command finds itself.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

func usagef(format string, a ...any) error { return usageError{fmt.Errorf(format, a...)} }

func main() { os.Exit(execute(os.Args[1:])) }

// execute runs a command line and returns the exit code: 2 for bad usage, 1 for failure.
func execute(args []string) int {
	ctx, release := interrupt.Context()
	defer release()

	root := &cobra.Command{
		Use:           "permlab",
		Short:         "A notebook laboratory for permutation optimisation",
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	started := false // cobra's own errors, which all concern usage, come before this is set
	for _, newCommand := range commands {
		c := newCommand()
		run := c.RunE
		c.RunE = func(c *cobra.Command, args []string) error {
			started = true
			return run(c, args)
		}
		root.AddCommand(c)
	}
	root.SetArgs(args)
	c, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	fmt.Fprintln(os.Stderr, "permlab:", err)
	if !started || errors.As(err, new(usageError)) {
		fmt.Fprintf(os.Stderr, "See '%s --help'.\n", c.CommandPath())
		return 2
	}
	return 1
}
