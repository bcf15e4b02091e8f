package main

import (
	"cmp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/permlab/permlab/kernel/lab"
)

func init() { commands = append(commands, exportCommand) }

func exportCommand() *cobra.Command {
	var (
		store          lab.Store
		format, output string
	)
	c := &cobra.Command{
		Use:     "export",
		Short:   "Write a store's runs as CSV, JSON Lines or IOHprofiler data",
		Example: "  permlab export --store results --format csv --output results.csv",
		Args:    cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			switch path := cmp.Or(output, "-"); strings.ToLower(format) {
			case "csv":
				return lab.ExportCSV(path, store)
			case "jsonl":
				return lab.ExportJSONL(path, store)
			case "ioh":
				if path == "-" {
					return usagef("--format ioh writes a folder; name it with --output")
				}
				return lab.ExportIOH(path, store)
			}
			return usagef("unknown --format %q; use csv, jsonl or ioh", format)
		},
	}
	storeFlag(c, &store)
	c.Flags().StringVar(&format, "format", "csv", "csv, jsonl or ioh")
	c.Flags().StringVar(&output, "output", "", "the `path` to write (default: standard output)")
	return c
}
