package bidirectional

import (
	"context"
	"slices"

	"github.com/groombook/groombook/constructions/designs"
)

// twoStep is the recursion of section 5.2.1 for C=2. Each base point meets all
// later ones and ∞, two of them to a wavelength.
func twoStep(r ring) {
	for x := range r.half() {
		later := r.half() - x - 1
		for i := x + 1; i <= x+later/2; i++ {
			r.double(x, i)
			r.double(x, i+later/2)
			r.endWavelength()
		}
		if later%2 == 1 {
			r.double(x, r.half()-1)
		}
		r.double(x, r.half())
		r.endWavelength()
	}
}

// The 34 ADMs that join three classes of four nodes, numbered round the ring.
// The paper's G6 is a hexagon with a triangle, and its G5 two triangles.
var (
	k444Hexagons = [][6]int{{0, 1, 5, 6, 7, 11}, {3, 4, 5, 9, 10, 11}, {3, 7, 8, 9, 1, 2}, {0, 2, 4, 6, 8, 10}}
	k444Bowties  = [][5]int{{2, 6, 7, 9, 10}, {11, 1, 4, 9, 6}}
)

// k444 is the construction of section 5.2.2 for C=2, on the next ring of 4p or
// 4p+1 nodes for which there is a triple system of order p.
func k444(ctx context.Context, actual ring) error {
	p := max((actual.half()+1)/2, 1)
	for p%6 != 1 && p%6 != 3 {
		p++
	}
	system, err := designs.TripleSystem(p).BuildContext(ctx)
	if err != nil {
		return err
	}
	r := actual.padded(4*p + actual.size()%2)
	var nodes [12]int
	for _, triple := range system.Blocks {
		slices.Sort(triple)
		for i := range nodes {
			nodes[i] = i/3*p + triple[i%3]
		}
		classes := r.part(nodes[:]...)
		for _, x := range k444Hexagons {
			classes.cycle(x[:]...)
			classes.cycle(x[0], x[2], x[4])
			classes.endWavelength()
		}
		for _, x := range k444Bowties {
			classes.cycle(x[0], x[1], x[4])
			classes.cycle(x[0], x[2], x[3])
			classes.endWavelength()
		}
	}
	for i := range p {
		twoStep(r.around([]int{i, p + i}))
	}
	return nil
}
