package grooming_test

import (
	"errors"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/groombook/groombook/grooming"
)

// Four nodes with three units to a wavelength: a triangle and a star need 7 ADMs.
func ExampleVerify() {
	s := grooming.NewSolution(grooming.AllToAll(grooming.Uni, 3, 4))
	s.Add(0, 1, 1)
	s.Add(1, 2, 1)
	s.Add(0, 2, 1)
	s.EndWavelength()
	s.Add(0, 3, 1)
	s.Add(1, 3, 1)

	_, err := grooming.Verify(s)
	if violation, ok := errors.AsType[*grooming.Violation](err); ok {
		fmt.Println(violation)
		s.Add(violation.U, violation.V, 1)
	}
	summary, err := grooming.Verify(s)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(summary.ADMs, "ADMs on", summary.Wavelengths, "wavelengths")
	// Output:
	// pair 2-3 is missing: 0 carried, 1 wanted
	// 7 ADMs on 2 wavelengths
}

func ExampleRead() {
	const file = `{"model": "bi", "nodes": 5, "capacity": 2, "demands": {"uniform": 1},
		"wavelengths": [[[1,3],[3,4],[4,1]], [[0,1],[1,2],[0,2],[2,3],[2,4],[3,0],[4,0]]]}`
	s, err := grooming.Read(strings.NewReader(file), "ring.json")
	if err != nil {
		log.Fatal(err)
	}
	if _, err := grooming.Verify(s); err != nil {
		log.Fatal(err)
	}
	for w := range s.Wavelengths() {
		fmt.Println("ADMs at", s.ADMNodes(w), "loads", s.LinkLoads(w))
	}
	// Output:
	// ADMs at [1 3 4] loads [1 1 1 1 1]
	// ADMs at [0 1 2 3 4] loads [2 2 2 2 2]
}

func ExampleSolution_Write() {
	demands, err := grooming.Listed([]grooming.Demand{{U: 0, V: 1, Units: 2}, {U: 1, V: 2, Units: 1}})
	if err != nil {
		log.Fatal(err)
	}
	s := grooming.NewSolution(grooming.Instance{Model: grooming.Path, Nodes: 3, Capacity: 2, Demands: demands})
	s.Add(0, 1, 2)
	s.Add(1, 2, 1)
	if err := s.Write(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// {"format": 1, "model": "path", "nodes": 3, "capacity": 2, "adms": 3,
	//  "demands": {"pairs": [[0,1,2],[1,2,1]]},
	//  "wavelengths": [
	//   [[0,1,2],[1,2]]
	//  ]}
}
