package bidirectional

import (
	"context"
	"slices"

	"github.com/groombook/groombook/constructions/designs"
)

// doubledTriangles is Propositions 6.3 to 6.5 for C=3. It doubles the triangles
// of a group divisible design, and solves each group with ∞ as a smaller ring.
// It is optimal for N = 0, 1, 4, 5 and 8 modulo 12.
func doubledTriangles(ctx context.Context, r ring) error {
	switch n := r.size(); {
	case n <= 5:
		r.whole()
		return nil
	case smallRings[n] != nil:
		for _, wavelength := range smallRings[n] {
			for _, route := range wavelength {
				r.path(route[0], route[1])
			}
			r.endWavelength()
		}
		return nil
	case n == 22 || n == 23 || n == 47:
		return doubledStars(ctx, r)
	}
	d, err := designs.GDD(3, groupType(r.size())).BuildContext(ctx)
	if err != nil {
		return err
	}
	doubleBlocks(r, &d)
	for _, group := range d.Groups() {
		if err := doubledTriangles(ctx, r.around(group)); err != nil {
			return err
		}
	}
	return nil
}

// groupType returns the sizes of the groups: equal small ones, and a last one
// that is as cheap as the design allows.
func groupType(nodes int) []int {
	points := nodes / 2
	size, last := 2+points%2, [6]int{2, 1, 2, 3, 4, 5}[points%6]
	switch {
	case nodes%12 == 2 && nodes >= 38:
		last = 7
	case nodes%12 == 11 && nodes >= 59:
		last = 11
	}
	return append(slices.Repeat([]int{size}, (points-last)/size), last)
}

// doubledStars is the case N=23 of Lemma 6.2, for the orders whose group type
// has no design: triangles and stars on the base points and ∞, with ∞ a leaf.
func doubledStars(ctx context.Context, r ring) error {
	d, err := designs.TrianglePartition(r.half() + 1).BuildContext(ctx)
	if err != nil {
		return err
	}
	doubleBlocks(r, &d) // the last point of that partition is a leaf
	return nil
}

// doubleBlocks is Lemma 6.1: each block, doubled, is a wavelength.
func doubleBlocks(r ring, d *designs.Design) {
	for b := range d.Blocks {
		for x, y := range d.Edges(b) {
			r.double(x, y)
		}
		r.endWavelength()
	}
}
