package main

import (
	"errors"
	"fmt"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/permlab/permlab/kernel/internal/setup"
)

func init() { commands = append(commands, doctorCommand) }

func doctorCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "doctor",
		Short: "Show versions, the engine and the CPU path, and what is missing with its fix",
		Long:  "Show versions, the engine and the CPU path, and what is missing with its fix.\nIt changes nothing, and fails if notebooks would not run as things are.",
		Args:  cobra.NoArgs,
		RunE: func(c *cobra.Command, _ []string) error {
			h, err := setup.Find()
			if err != nil {
				return err
			}
			w := tabwriter.NewWriter(c.OutOrStdout(), 0, 0, 2, ' ', 0)
			for _, f := range h.Examine(c.Context()) {
				if fmt.Fprintf(w, "%s\t%s\n", f.Subject, f.State); f.Fix != "" {
					fmt.Fprintf(w, "\tfix: %s\n", f.Fix)
				}
				if f.Needed {
					err = errors.New("notebooks are not ready to run; the fixes are above")
				}
			}
			return errors.Join(w.Flush(), err)
		},
	}
}
