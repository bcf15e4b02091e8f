package main

import (
	"encoding/json"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/permlab/permlab/internal/workbook"
	"github.com/permlab/permlab/problems/catalog"
)

func init() { commands = append(commands, showCommand, sheetsCommand) }

func showCommand() *cobra.Command {
	var problem problemFlags
	c := &cobra.Command{
		Use:     "show PROBLEM",
		Short:   "Print how a file was read, with the start of its data",
		Long:    "Print what a problem is, how its file was read and why, and the start of its data.\n\n" + problemHelp,
		Example: "  permlab show plant.xlsx --sheet Times --ignore 'Due date'",
		Args:    cobra.ExactArgs(1),
		RunE: func(c *cobra.Command, args []string) error {
			options, err := problem.options()
			if err != nil {
				return err
			}
			explanation, err := catalog.Explain(catalog.Open(args[0], options...))
			if err == nil {
				_, err = fmt.Fprint(c.OutOrStdout(), explanation)
			}
			return err
		},
	}
	problem.register(c)
	return c
}

// sheetsCommand reads a workbook for a notebook's cell.
func sheetsCommand() *cobra.Command {
	return &cobra.Command{
		Use:    workbook.Command + " FILE",
		Hidden: true,
		Args:   cobra.ExactArgs(1),
		RunE: func(c *cobra.Command, args []string) error {
			sheets, err := workbook.Read(args[0])
			answer := workbook.Answer{Sheets: sheets}
			if err != nil {
				answer.Error = err.Error()
			}
			return json.NewEncoder(c.OutOrStdout()).Encode(answer)
		},
	}
}
