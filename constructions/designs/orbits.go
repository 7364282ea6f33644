package designs

import "iter"

// A difference family gives a design by a few base blocks and a group that
// moves them.
//
// The points are copies of the group Z(m) × Z(n), and then the fixed points.
// Element (a, b) of copy c is the point (c*m + a)*n + b. The group acts by
// adding to every copy, and by multiplying every copy by the multiplier.
type family struct {
	points     int
	m, n       int
	copies     int
	multiplier int
	// groups, if not zero, makes it a group divisible design whose groups are
	// the classes of the points modulo that number.
	groups int
	blocks []baseBlock
}

type baseBlock struct {
	shape  Shape
	points []int
}

// image returns where multiplying by factor and adding shift takes a point.
func (f family) image(point, factor, shift int) int {
	order := f.m * f.n
	if point >= f.copies*order {
		return point
	}
	element := point % order
	a := (element/f.n*factor + shift/f.n) % f.m
	b := (element%f.n*factor + shift%f.n) % f.n
	return point - element + a*f.n + b
}

// moves yields the factor and the shift of each element of the group.
func (f family) moves() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		order := f.m * f.n
		for factor, again := 1, true; again; again = factor > 1 {
			for shift := range order {
				if !yield(factor, shift) {
					return
				}
			}
			factor = factor * f.multiplier % order
		}
	}
}

// develop lists the orbits of the base blocks.
func (f family) develop() Design {
	d := Design{Points: f.points}
	for _, base := range f.blocks {
		for factor, shift := range f.moves() {
			image := d.newBlock(base.shape, len(base.points))
			for i, x := range base.points {
				image[i] = f.image(x, factor, shift)
			}
		}
	}
	if f.groups == 0 {
		return d
	}
	size := f.points / f.groups
	names := make([]int, f.points)
	for x := range names {
		names[x] = x%f.groups*size + x/f.groups
	}
	grouped := Design{Points: f.points, GroupSizes: repeat(size, f.groups)}
	grouped.embed(&d, names)
	return grouped
}

// stored finds a family by the edges of a block, its points and its groups.
func stored(edges, points, groups int) Recipe {
	for _, f := range families[edges] {
		if f.points == points && f.groups == groups {
			return canBuild(f.develop, "%d base blocks developed over Z%d × Z%d", len(f.blocks), f.m, f.n)
		}
	}
	return unknown()
}

func storedBIBD(v, k int) Recipe { return stored(k*(k-1)/2, v, 0) }
