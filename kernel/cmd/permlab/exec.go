package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/permlab/permlab/kernel/internal/save"
	"github.com/permlab/permlab/kernel/internal/setup"
)

func init() { commands = append(commands, execCommand) }

func execCommand() *cobra.Command {
	var output string
	c := &cobra.Command{
		Use:   "exec NOTEBOOK...",
		Short: "Set up whatever is missing, then run notebooks without a browser",
		Long: `Run each notebook from top to bottom in a new kernel, in the notebook's folder.
A notebook stops at its first failing cell and is then not written; the others
still run. The notebooks themselves change only if --output is their folder.`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(c *cobra.Command, notebooks []string) error {
			if err := checkNotebooks(notebooks, output); err != nil {
				return err
			}
			in, err := setup.Install(c.Context(), c.ErrOrStderr(), "", setup.NBConvert)
			if err != nil {
				return err
			}
			var failures []error
			for _, path := range notebooks {
				start := time.Now()
				executed, err := in.Execute(c.Context(), path)
				if err == nil && output != "" {
					err = save.File(filepath.Join(output, filepath.Base(path)), executed)
				}
				if failures = append(failures, err); err == nil {
					fmt.Fprintf(c.OutOrStdout(), "%s ran in %.1f s\n", path, time.Since(start).Seconds())
				} else if c.Context().Err() != nil {
					break
				}
			}
			return errors.Join(failures...)
		},
	}
	c.Flags().StringVar(&output, "output", "", "write each notebook with its new outputs to this `folder`")
	return c
}

// checkNotebooks finds the faults that would otherwise show only after a long run.
func checkNotebooks(notebooks []string, output string) error {
	byName := map[string]string{}
	for _, path := range notebooks {
		if _, err := setup.ReadNotebook(path); err != nil {
			return err
		}
		name := filepath.Base(path)
		if other, ok := byName[name]; ok && output != "" {
			return usagef("%s and %s would both be written to %s", other, path, filepath.Join(output, name))
		}
		byName[name] = path
	}
	if output == "" {
		return nil
	}
	return os.MkdirAll(output, 0o777)
}
