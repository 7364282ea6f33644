package bidirectional

// cycles meets Theorem 4.1 for C=1, and the bound of Proposition 3.1 on
// wavelengths too. Each two base points are a 4-cycle, and each with ∞ a triangle.
func cycles(r ring) {
	half := r.half()
	for j := range half + r.size()%2 {
		for i := range j {
			if r.odd() || i%2 == 1 || j > i+1 {
				r.double(i, j)
				r.endWavelength()
			}
		}
	}
	if r.odd() {
		return
	}
	// A diameter alone would waste half a wavelength. Two share the 4-cycle left
	// out above instead, but for one short route; those all fit on one wavelength.
	for i := 0; i+1 < half; i += 2 {
		r.cycle(i, half+i, half+i+1)
		r.endWavelength()
		r.path(half+i+1, i+1, half+i)
		r.endWavelength()
	}
	for i := 0; i+1 < half; i += 2 {
		r.path(i, i+1)
	}
	if half%2 == 1 {
		r.path(half-1, 2*half-1)
	}
	r.endWavelength()
}
