// Package greedy fills one wavelength at a time.
package greedy

import (
	"context"

	"github.com/groombook/groombook/constructions/method"
	"github.com/groombook/groombook/grooming"
)

// Method serves every model and any demands.
var Method = method.Method{Name: "greedy", Models: grooming.Models(), Build: build}

func build(_ context.Context, in grooming.Instance, _ method.Options) (*grooming.Solution, error) {
	s := grooming.NewSolution(in)
	room := in.Capacity
	for d := range in.Pairs() {
		for d.Units > 0 {
			units := min(d.Units, room)
			s.Add(d.U, d.V, units)
			d.Units -= units
			if room -= units; room == 0 {
				s.EndWavelength()
				room = in.Capacity
			}
		}
	}
	return s, nil
}
