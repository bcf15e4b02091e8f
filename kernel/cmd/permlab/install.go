package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/permlab/permlab/kernel/internal/setup"
)

func init() { commands = append(commands, installCommand, uninstallCommand) }

func installCommand() *cobra.Command {
	var engine, gopls string
	c := &cobra.Command{
		Use:   "install",
		Short: "Set up Jupyter, the engine and the library, and register the kernel",
		Long: `Set up Jupyter, the engine and the library, and register the kernel "permlab".
An engine chosen here is remembered. With auto, it is GoNB if that can be
installed, and otherwise the built-in one.`,
		Args: cobra.NoArgs,
		RunE: func(c *cobra.Command, _ []string) error {
			if !slices.Contains([]string{"", setup.Auto, setup.GoNB, setup.Builtin}, engine) {
				return usagef("unknown --engine %q; use auto, gonb or builtin", engine)
			}
			if !slices.Contains([]string{"background", "wait", "skip"}, gopls) {
				return usagef("unknown --gopls %q; use background, wait or skip", gopls)
			}
			log := c.ErrOrStderr()
			in, err := setup.Install(c.Context(), log, engine, setup.JupyterLab, setup.NBConvert)
			if err != nil {
				return err
			}
			fmt.Fprintf(c.OutOrStdout(), "The kernel \"permlab\" is ready, with the %s engine.\n", in.Engine)
			switch {
			case in.HasGopls() || gopls == "skip":
				return nil
			case gopls == "wait":
				fmt.Fprintln(log, "Building gopls, for completion, which takes a few minutes.")
				return in.BuildGopls(c.Context())
			}
			fmt.Fprintln(log, "gopls, for completion, is being built in the background.")
			return in.StartGopls()
		},
	}
	c.Flags().StringVar(&engine, "engine", "", "auto|gonb|builtin (default: $PERMLAB_ENGINE, else the last choice, else auto)")
	c.Flags().StringVar(&gopls, "gopls", "background", "how to build gopls, which only adds completion: background|wait|skip")
	return c
}

func uninstallCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "uninstall",
		Short: "Remove what the set-up added; notebooks and stored results stay",
		Args:  cobra.NoArgs,
		RunE: func(c *cobra.Command, _ []string) error {
			h, err := setup.Find()
			if err != nil {
				return err
			}
			removed, err := h.Uninstall()
			for _, path := range removed {
				fmt.Fprintln(c.OutOrStdout(), "Removed", path)
			}
			if removed == nil && err == nil {
				fmt.Fprintln(c.OutOrStdout(), "Nothing is installed.")
			}
			return err
		},
	}
}
