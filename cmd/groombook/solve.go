package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/groombook/groombook/constructions"
	"github.com/groombook/groombook/internal/atomicfile"
)

func newSolveCommand() *cobra.Command {
	var flags instanceFlags
	var name, output string
	cmd := &cobra.Command{
		Use:   "solve",
		Short: "Find and verify a solution",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			in, err := flags.instance(cmd)
			if err != nil {
				return err
			}
			result, err := constructions.Solve(cmd.Context(), in, name, constructions.DefaultOptions())
			if err != nil {
				return answerNo(err)
			}
			fmt.Fprintln(cmd.OutOrStdout(), result.ADMs, "ADMs; lower bound", result.LowerBound)
			if output == "" {
				return nil
			}
			return atomicfile.Write(output, result.Solution.Write)
		},
	}
	flags.register(cmd)
	cmd.Flags().StringVar(&name, "method", "best", "method")
	cmd.Flags().StringVarP(&output, "output", "o", "", "solution file")
	return cmd
}
