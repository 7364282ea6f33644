package bounds_test

import (
	"fmt"

	"github.com/groombook/groombook/bounds"
	"github.com/groombook/groombook/grooming"
)

func ExampleBest() {
	best := bounds.Best(grooming.AllToAll(grooming.Uni, 3, 20))
	fmt.Println(best.ADMs, best.Bound.Name)
	// Output: 196 parity
}
