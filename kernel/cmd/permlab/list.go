package main

import (
	"fmt"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/permlab/permlab/kernel/internal/registry"
)

func init() { commands = append(commands, listCommand) }

func listCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "list",
		Short: "List the algorithms with their settings, and the problems",
		Args:  cobra.NoArgs,
		RunE: func(c *cobra.Command, _ []string) error {
			w := tabwriter.NewWriter(c.OutOrStdout(), 0, 0, 2, ' ', 0)
			fmt.Fprintln(w, "Algorithms, with the settings that --set takes:")
			first := map[string]string{} // by type: the name under which its settings are listed
			for _, e := range registry.All() {
				fmt.Fprintf(w, "  %s\t%s\n", e.Name, e.Summary)
				kind, settings := fmt.Sprintf("%T", e.Algorithm), e.Settings()
				if other, ok := first[kind]; ok && len(settings) > 0 {
					fmt.Fprintf(w, "\t  settings as for %s\n", other)
					continue
				}
				first[kind] = e.Name
				for _, s := range settings {
					fmt.Fprintf(w, "\t  %s = %s\n", s.Key, s.Values)
				}
			}
			fmt.Fprintln(w)
			listProblems(w)
			return w.Flush()
		},
	}
}
