package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/groombook/groombook/internal/atomicfile"
	"github.com/groombook/groombook/templates"
)

func newNewCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "new FILE",
		Short:   "Write a commented spec to start from",
		Example: "  groombook new ratios.md",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			file := args[0]
			if _, err := os.Lstat(file); err == nil {
				return fmt.Errorf("%s exists already; choose another name", file)
			}
			if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
				return err
			}
			if err := atomicfile.WriteBytes(file, []byte(templates.Starter)); err != nil {
				return err
			}
			fmt.Fprintf(cmd.OutOrStdout(), "Wrote %[1]s. See it with: groombook preview %[1]s\n", file)
			return nil
		},
	}
}
