package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/catalog"
)

func init() { commands = append(commands, fetchCommand) }

const fetchHelp = `Put instances, or whole sets, in the cache unless they are on this machine already.

A failure does not stop the others. Those that are missing are listed at the end,
and the same command again fetches only them.`

func fetchCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "fetch NAME...",
		Short:   "Download benchmark instances ahead of working offline",
		Long:    fetchHelp,
		Example: "  permlab fetch nug30 oas:100 'qaplib:tai*a'",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(c *cobra.Command, names []string) error {
			if os.Getenv("PERMLAB_FETCH_FOR_CELL") != "" {
				return fetchForCell(c, names[0])
			}
			return fetchAll(c, names)
		},
	}
}

func fetchAll(c *cobra.Command, names []string) error {
	var missing []string
	total := 0
	for _, name := range names {
		set := catalog.Set(name)
		total += len(set)
		for i, p := range set {
			err := fetch(c.Context(), p)
			switch {
			case c.Context().Err() != nil:
				return errors.New("interrupted; the same command goes on from here")
			case err != nil:
				fmt.Fprintln(c.ErrOrStderr(), err)
				missing = append(missing, fmt.Sprint(p))
			default:
				fmt.Fprintln(c.OutOrStdout(), problems.Describe(p).Name)
			}
			set[i] = nil // a whole library need not stay in memory
		}
	}
	if len(missing) > 0 {
		return fmt.Errorf("%d of %d missing, which the same command will try again: %s", len(missing), total, strings.Join(missing, " "))
	}
	return nil
}

// fetchForCell prints only the cause of a failure. The cell adds the advice, since
// that depends on its own PERMLAB_DATA.
func fetchForCell(c *cobra.Command, name string) error {
	err := fetch(c.Context(), catalog.Open(name))
	if err != nil {
		fmt.Fprintln(c.OutOrStdout(), cmp.Or(errors.Unwrap(err), err))
	}
	return err
}

// fetch puts a reference's file on this machine. An interrupt does not wait for a
// slow server: the cache gets a file whole or not at all.
func fetch(ctx context.Context, reference problems.Problem) error {
	done := make(chan error, 1)
	go func() { done <- reference.(interface{ Fetch() error }).Fetch() }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}
