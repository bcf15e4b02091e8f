package main

import (
	"errors"
	"os"
	"os/exec"

	"github.com/spf13/cobra"

	"github.com/permlab/permlab/kernel/internal/outline/instrument"
)

// The go command runs this in place of the compiler when it builds a cell.
func init() {
	commands = append(commands, func() *cobra.Command {
		return &cobra.Command{
			Use: "compile COMPILER ARGUMENT...", Hidden: true, Args: cobra.MinimumNArgs(2), DisableFlagParsing: true,
			RunE: func(_ *cobra.Command, args []string) error {
				err := instrument.Compile(args, os.Stdout, os.Stderr)
				if failed := new(exec.ExitError); errors.As(err, &failed) {
					os.Exit(failed.ExitCode()) // the compiler has said why, and the engines parse its words
				}
				return err
			},
		}
	})
}
