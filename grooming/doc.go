// Package grooming defines the traffic grooming problem, its solutions and the
// verifier that every solution must pass.
//
// N nodes, numbered from 0, stand clockwise on a ring; link i joins nodes i and
// i+1. Each unit of demand gets a route and a wavelength. A wavelength carries
// at most C units on each link, and needs one add-drop multiplexer (ADM) at
// every node where one of its routes ends. The goal is the fewest ADMs.
//
// Package constructions builds solutions, and package bounds proves how many
// ADMs any solution needs. This package imports neither.
package grooming
