package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/permlab/permlab/kernel/internal/setup"
)

func init() { commands = append(commands, labCommand) }

func labCommand() *cobra.Command {
	var (
		noBrowser bool
		port      int
	)
	c := &cobra.Command{
		Use:   "lab [DIR]",
		Short: "Set up whatever is missing, then open JupyterLab",
		Long: `Set up whatever is missing, then open JupyterLab on DIR. An empty or new DIR
gets the starter notebooks. Without DIR, it opens the working folder, if that is
empty or has notebooks, or else permlab-notebooks.`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(c *cobra.Command, args []string) error {
			if port < 0 || port > 65535 {
				return usagef("--port is %d; give one from 1 to 65535", port)
			}
			if _, err := setup.FreePort(port); err != nil {
				return err
			}
			dir, log := append(args, setup.DefaultFolder())[0], c.ErrOrStderr()
			if written, err := setup.OfferStarters(dir); err != nil {
				return err
			} else if written {
				fmt.Fprintf(log, "Wrote the starter notebooks to %q.\n", dir)
			}
			in, err := setup.Install(c.Context(), log, "", setup.JupyterLab)
			if err != nil {
				return err
			}
			return in.Lab(c.Context(), c.OutOrStdout(), log, dir, port, !noBrowser)
		},
	}
	c.Flags().BoolVar(&noBrowser, "no-browser", false, "only print the address")
	c.Flags().IntVar(&port, "port", 0, "the port on 127.0.0.1 (default: the first free one from 8888)")
	return c
}
