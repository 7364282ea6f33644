package designs

import "slices"

// AffineSpace finds the lines of AG(dimension, q): q^dimension points in blocks
// of q. The lines come one parallel class after another, and each q consecutive
// points are a line.
func AffineSpace(dimension, q int) Recipe {
	if r, ok := spaceExists(dimension, q); !ok {
		return r
	}
	return canBuild(func() Design {
		d := Design{Points: power(q, dimension)}
		affineLines(fieldOf(q), dimension, func(line []int, _, _ int) { d.add(Clique, line...) })
		return d
	}, "the affine space AG(%d,%d)", dimension, q)
}

// ProjectiveSpace finds the lines of PG(dimension, q): 1 + q + ... + q^dimension
// points in blocks of q+1. Its first points are those of [AffineSpace].
func ProjectiveSpace(dimension, q int) Recipe {
	if r, ok := spaceExists(dimension, q); !ok {
		return r
	}
	if projectivePoints(dimension, q) > maxPoints {
		return tooLarge()
	}
	return canBuild(func() Design { return projectiveSpace(dimension, q) },
		"the projective space PG(%d,%d)", dimension, q)
}

func spaceExists(dimension, q int) (Recipe, bool) {
	switch {
	case dimension < 1 || q < 2:
		return impossible("a space needs a dimension of at least 1 and an order of at least 2"), false
	case power(q, dimension) > maxPoints:
		return tooLarge(), false
	case !isPrimePower(q):
		return impossible("there is no field of order %d", q), false
	}
	return Recipe{}, true
}

// power returns base^exponent for base >= 2, or just some number above maxPoints.
func power(base, exponent int) int {
	result := 1
	for ; exponent > 0 && result <= maxPoints; exponent-- {
		result *= min(base, maxPoints+1)
	}
	return result
}

func projectivePoints(dimension, q int) int {
	points := 0
	for level := range dimension + 1 {
		points += power(q, level)
	}
	return points
}

// affineLines visits every line. A point's coordinates are its digits in base q.
// The line's direction has a 1 at position lead, and the digits of low below it.
func affineLines(f *Field, dimension int, visit func(line []int, lead, low int)) {
	q := f.order
	points := power(q, dimension)
	line := make([]int, q)
	for lead, place := 0, 1; lead < dimension; lead, place = lead+1, place*q {
		for low := range place {
			for start := range points {
				if start/place%q != 0 {
					continue
				}
				for t := range line {
					line[t] = start - start%place + t*place
					for digit := 1; digit < place; digit *= q {
						line[t] += digit * f.Add(start/digit%q, f.Mul(t, low/digit%q))
					}
				}
				visit(line, lead, low)
			}
		}
	}
}

// projectiveSpace lays out affine spaces of falling dimension. The directions
// of each are the points of those after it.
func projectiveSpace(dimension, q int) Design {
	f := fieldOf(q)
	d := Design{Points: projectivePoints(dimension, q)}
	first := func(level int) int { return d.Points - projectivePoints(level, q) }
	for level := dimension; level >= 1; level-- {
		offset := first(level)
		affineLines(f, level, func(line []int, lead, low int) {
			block := d.newBlock(Clique, q+1)
			for i, x := range line {
				block[i] = offset + x
			}
			block[q] = first(lead) + low
		})
	}
	return d
}

// planeSection keeps the affine points (x, y) of PG(2,q) that pass the test,
// and the point of the vertical lines if asked, with the lines that meet them twice.
func planeSection(f *Field, keep func(x, y int) bool, vertical bool) Design {
	q := f.order
	var d Design
	names := repeat(-1, q*q)
	for point := range names {
		if keep(point/q, point%q) {
			names[point] = d.Points
			d.Points++
		}
	}
	var block []int
	affineLines(f, 2, func(line []int, lead, _ int) {
		block = block[:0]
		for _, point := range line {
			block = append(block, names[point])
		}
		block = slices.DeleteFunc(block, func(name int) bool { return name < 0 })
		if vertical && lead == 0 {
			block = append(block, d.Points)
		}
		if len(block) > 1 {
			d.add(Clique, block...)
		}
	})
	if vertical {
		d.Points++
	}
	return d
}

// unital is the Hermitian curve y^q + y = x^(q+1) over GF(q²), which every
// secant meets in q+1 of its q³+1 points.
func unital(q int) Design {
	f := fieldOf(q * q)
	conjugate := func(a int) int {
		if a == 0 {
			return 0
		}
		return f.Exp(f.log[a] * q)
	}
	return planeSection(f, func(x, y int) bool {
		return f.Add(conjugate(y), y) == f.Mul(conjugate(x), x)
	}, true)
}

// maximalArc is Denniston's arc of degree k in the plane of order q, both powers
// of two: the points where an irreducible quadratic form takes a value below k.
func maximalArc(k, q int) Design {
	f := fieldOf(q)
	hasRoot := make([]bool, q)
	for t := range q {
		hasRoot[f.Mul(t, t)^t] = true
	}
	c := slices.Index(hasRoot, false) // so t² + t + c is irreducible
	return planeSection(f, func(x, y int) bool {
		return f.Mul(x, x)^f.Mul(x, y)^f.Mul(c, f.Mul(y, y)) < k
	}, false)
}
