package main

import (
	"context"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/permlab/permlab/kernel/internal/display"
	"github.com/permlab/permlab/kernel/internal/setup"
)

// These hidden commands are run by Jupyter, GoNB and the set-up, on the installed copy.
func init() {
	hidden := func(use string, args int, run func(context.Context, setup.Home, []string) error) {
		commands = append(commands, func() *cobra.Command {
			return &cobra.Command{
				// Some Jupyter clients add arguments of their own.
				Use: use, Hidden: true, Args: cobra.MinimumNArgs(args), DisableFlagParsing: true,
				RunE: func(c *cobra.Command, args []string) error {
					h, err := setup.Installed()
					if err != nil {
						return err
					}
					return run(c.Context(), h, args)
				},
			}
		})
	}
	hidden("kernel ENGINE CONNECTION_FILE", 2, func(_ context.Context, h setup.Home, args []string) error { return h.Kernel(args[0], args[1]) })
	hidden("goimports -w FILE", 2, func(_ context.Context, h setup.Home, args []string) error {
		if len(args) != 2 || args[0] != "-w" {
			return usagef("the kernel's goimports takes only -w FILE")
		}
		return h.Goimports(args[1])
	})
	hidden("guard-stderr", 0, func(context.Context, setup.Home, []string) error {
		signal.Ignore(os.Interrupt, syscall.SIGTERM, syscall.SIGHUP) // it must outlast the cell
		_, err := io.Copy(display.Stderr, os.Stdin)
		return err
	})
	hidden("build-gopls", 0, func(ctx context.Context, h setup.Home, _ []string) error { return h.BuildGopls(ctx) })
}
