package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/catalog"
)

func init() { commands = append(commands, fetchCommand) }

func fetchCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "fetch NAME...",
		Short:   "Download benchmark instances ahead of working offline",
		Long:    "Put instances, or whole sets, in the cache unless they are on this machine already.",
		Example: "  permlab fetch nug30 oas:100 'qaplib:tai*a'",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(c *cobra.Command, names []string) error {
			for _, name := range names {
				set := catalog.Set(name)
				for i, p := range set {
					if err := c.Context().Err(); err != nil {
						return err
					}
					if _, err := problems.Resolve(p); err != nil {
						return err
					}
					fmt.Fprintln(c.OutOrStdout(), problems.Describe(p).Name)
					set[i] = nil // a whole library need not stay in memory
				}
			}
			return nil
		},
	}
}
