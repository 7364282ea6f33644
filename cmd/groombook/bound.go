package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/groombook/groombook/bounds"
	"github.com/groombook/groombook/grooming"
)

type boundJSON struct {
	instanceJSON
	LowerBound int64            `json:"lower_bound"`
	Bound      string           `json:"bound"`
	Bounds     map[string]int64 `json:"bounds"`
	Impossible string           `json:"impossible,omitempty"`
}

func newBoundCommand() *cobra.Command {
	var flags instanceFlags
	var asJSON bool
	cmd := &cobra.Command{
		Use:     "bound",
		Short:   "Prove how many ADMs every solution needs",
		Example: "  groombook bound --model bi -C 15 -N 31\n  groombook bound -C 16 --demands traffic.csv --json",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			in, err := flags.instance(cmd)
			if err != nil {
				return err
			}
			return printBounds(cmd.OutOrStdout(), in, asJSON)
		},
	}
	flags.register(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object")
	return cmd
}

func printBounds(w io.Writer, in grooming.Instance, asJSON bool) error {
	all, impossible := bounds.All(in), bounds.Impossible(in)
	slices.SortStableFunc(all, func(a, b bounds.Result) int { return cmp.Compare(b.ADMs, a.ADMs) })
	if asJSON {
		result := boundJSON{describeInstance(in), all[0].ADMs, all[0].Bound.Name, map[string]int64{}, impossible}
		for _, r := range all {
			result.Bounds[r.Bound.Name] = r.ADMs
		}
		return printJSON(w, result)
	}
	fmt.Fprintf(w, "Every solution needs at least %d ADMs (%s).\n", all[0].ADMs, all[0].Bound.Name)
	if impossible != "" {
		fmt.Fprintf(w, "None obeys the limits: %s.\n", impossible)
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "\nBOUND\tADMS\tWHY")
	for _, r := range all {
		fmt.Fprintf(table, "%s\t%d\t%s\n", r.Bound.Name, r.ADMs, describeBound(r.Bound))
	}
	return table.Flush()
}
