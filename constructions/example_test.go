package constructions_test

import (
	"context"
	"fmt"

	"github.com/groombook/groombook/constructions"
	"github.com/groombook/groombook/grooming"
)

func ExampleSolve() {
	ring := grooming.AllToAll(grooming.Uni, 12, 8)
	for _, method := range []string{"bipartite", "best"} {
		r, err := constructions.Solve(context.Background(), ring, method, constructions.DefaultOptions())
		if err != nil {
			fmt.Println(err)
			return
		}
		fmt.Printf("%s: %d ADMs, proved optimal: %v\n", method, r.ADMs, r.Optimal)
	}
	// Output:
	// bipartite: 24 ADMs, proved optimal: false
	// best: 16 ADMs, proved optimal: true
}

func ExampleSolve_demands() {
	demands, err := grooming.Listed([]grooming.Demand{{U: 0, V: 2, Units: 3}, {U: 1, V: 2, Units: 2}, {U: 0, V: 3, Units: 3}})
	if err != nil {
		fmt.Println(err)
		return
	}
	ring := grooming.Instance{Model: grooming.Free, Nodes: 4, Capacity: 4, Demands: demands}
	r, err := constructions.Solve(context.Background(), ring, "best", constructions.DefaultOptions())
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println("ADMs at each node:", r.Solution.ADMsByNode())
	// Output: ADMs at each node: [1 1 1 1]
}
