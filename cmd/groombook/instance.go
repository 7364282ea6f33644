package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/groombook/groombook/grooming"
)

// instanceFlags are the flags that describe an instance.
type instanceFlags struct {
	model                        string
	capacity, nodes, uniform     int
	maxRingNodes, maxWavelengths int
}

func (f *instanceFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.model, "model", "uni", "uni, bi, free or path")
	flags.IntVarP(&f.capacity, "capacity", "C", 0, "grooming ratio: units on one link of one wavelength")
	flags.IntVarP(&f.nodes, "nodes", "N", 0, "number of nodes")
	flags.IntVar(&f.uniform, "uniform", 1, "units between every two nodes")
	flags.IntVar(&f.maxRingNodes, "max-ring-nodes", 0, "most ADMs on one wavelength (SONET allows 16)")
	flags.IntVar(&f.maxWavelengths, "max-wavelengths", 0, "most wavelengths")
}

func (f *instanceFlags) instance(cmd *cobra.Command) (grooming.Instance, error) {
	if !cmd.Flags().Changed("capacity") || !cmd.Flags().Changed("nodes") {
		return grooming.Instance{}, errors.New("give the grooming ratio and the nodes, as in -C 16 -N 17")
	}
	in := grooming.Instance{
		Model: grooming.Model(f.model), Nodes: f.nodes, Capacity: f.capacity, Demands: grooming.Uniform(f.uniform),
		MaxRingNodes: f.maxRingNodes, MaxWavelengths: f.maxWavelengths,
	}
	return in, in.Validate()
}
