package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/permlab/permlab/kernel/lab"
)

func init() { commands = append(commands, verifyCommand) }

func verifyCommand() *cobra.Command {
	var (
		store  lab.Store
		sample int
	)
	c := &cobra.Command{
		Use:   "verify",
		Short: "Evaluate every stored order again, and repeat a sample of the runs",
		Args:  cobra.NoArgs,
		RunE: func(c *cobra.Command, _ []string) error {
			if sample < 0 {
				return usagef("--sample is %d; it cannot be negative", sample)
			}
			found, err := lab.Verify(store, sample)
			if found != nil {
				fmt.Fprintln(c.OutOrStdout(), found)
			}
			return err
		},
	}
	storeFlag(c, &store)
	c.Flags().IntVar(&sample, "sample", 5, "how many runs to make again")
	return c
}
