package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/permlab/permlab/kernel/internal/setup"
)

func init() { commands = append(commands, newPaperCommand) }

func newPaperCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "new DIR",
		Short: "Start a paper: a notebook, its store, and Binder files that pin this library",
		Args:  cobra.ExactArgs(1),
		RunE: func(c *cobra.Command, args []string) error {
			if err := setup.NewPaper(args[0]); err != nil {
				return err
			}
			_, err := fmt.Fprintf(c.OutOrStdout(), "Started a paper with permlab %s. Open it with: permlab lab %q\n", setup.Version(), args[0])
			return err
		},
	}
}
