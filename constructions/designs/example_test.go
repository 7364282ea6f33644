package designs_test

import (
	"fmt"

	"github.com/groombook/groombook/constructions/designs"
)

func ExampleBIBD() {
	for _, v := range []int{31, 36, 51} {
		recipe := designs.BIBD(v, 6)
		design, _ := recipe.Build()
		fmt.Printf("%v, %d blocks: %s\n", recipe.Existence, len(design.Blocks), recipe.Reason)
	}
	// Output:
	// can build, 31 blocks: the projective space PG(2,5)
	// impossible, 0 blocks: there is no affine plane of order 6
	// unknown, 0 blocks: no construction in this package reaches these parameters
}
