package grooming

import (
	"cmp"
	"math"
	"slices"
)

// none stands for no wavelength, and comes after them all.
const none = math.MaxInt

// A meter measures wavelengths one at a time, touching only their routes' ends.
type meter struct {
	stamps []int32    // stamps[node] is the last wavelength, plus 1, with an ADM there
	ring   *ringTable // for link loads on small rings
	steps  []loadStep // for link loads on the others

	adms   int
	peak   int64
	failed int // the first wavelength that breaks a rule, or none
}

type loadStep struct {
	node, change int32
}

// Load checks each wavelength by itself: its routes against the model, its
// links against the capacity, and its ADMs against the limit on ring nodes.
// The work on a wavelength grows with its routes, not with the ring.
func (v *Verifier) Load(s *Solution) (Summary, error) {
	if err := v.begin(s); err != nil {
		return Summary{}, err
	}
	v.each((*worker).measureWavelengths)
	summary, failed := Summary{Wavelengths: s.Wavelengths()}, none
	for _, w := range v.active {
		failed = min(failed, w.meter.failed)
		summary.ADMs += w.meter.adms
		summary.PeakLoad = max(summary.PeakLoad, int(w.meter.peak))
	}
	if failed != none {
		return Summary{}, loadWitness(s, failed)
	}
	return summary, nil
}

func (w *worker) measureWavelengths() {
	s, m := w.verifier.solution, &w.meter
	m.adms, m.peak, m.failed = 0, 0, none
	if s.Instance.Model == Uni {
		m.stamps = zeroed(m.stamps, s.Instance.Nodes)
	} else if s.Instance.Nodes <= smallRing {
		if m.ring == nil {
			m.ring = new(ringTable)
		}
		m.ring.prepare(shapeOf(&s.Instance))
	}
	for m.failed == none {
		from, to := w.verifier.claim(len(s.routes))
		if from == to {
			return
		}
		// A wavelength belongs to the stretch that holds its last route.
		first, _ := slices.BinarySearch(s.ends, from+1)
		last, _ := slices.BinarySearch(s.ends, to+1)
		if to == len(s.routes) {
			last = s.Wavelengths()
		}
		m.measure(s, first, last)
	}
}

// measure adds up the wavelengths from first to before last.
func (m *meter) measure(s *Solution, first, last int) {
	in := &s.Instance
	shape, circles, small := shapeOf(in), in.Model == Uni, in.Nodes <= smallRing
	capacity, ringNodes := int64(in.Capacity), cmp.Or(in.MaxRingNodes, in.Nodes)
	// Locals, so that workers do not write to neighbouring memory in the loop.
	adms, peak := m.adms, m.peak
	for i := first; i < last; i++ {
		var load usage
		switch routes := s.Wavelength(i); {
		case circles:
			load = measureCircles(routes, m.stamps, int32(i+1))
		case !small:
			load = m.measureBySorting(routes, shape)
		case shape.isPath != 0:
			used, legal := m.ring.noteIntervals(routes)
			load = m.ring.walk(used, 0, legal)
		default:
			load = m.ring.walk(m.ring.noteArcs(routes))
		}
		if !load.legal || load.peak > capacity || load.adms > ringNodes {
			m.failed, m.ring = i, nil // the table may be left half filled
			return
		}
		adms += load.adms
		peak = max(peak, load.peak)
	}
	m.adms, m.peak = adms, peak
}

// usage is what one wavelength needs.
type usage struct {
	peak  int64
	adms  int
	legal bool // every route is one that the model allows
}

// ringShape is a model with link loads, in a form that needs no branch.
type ringShape struct {
	nodes   uint32
	longest int32 // links on the longest route allowed
	isPath  int32 // all ones on a path
}

func shapeOf(in *Instance) ringShape {
	shape := ringShape{nodes: uint32(in.Nodes), longest: int32(in.Nodes)}
	switch in.Model {
	case Bi:
		shape.longest /= 2
	case Path:
		shape.isPath = -1
	}
	return shape
}

// span returns the units by which a route raises the load at its From end and
// lowers it at its To end, and those that it puts on link N-1.
func (shape ringShape) span(r Route) (rise, wrapped int32, legal bool) {
	backwards := (r.To - r.From) >> 31
	links := r.To - r.From + backwards&int32(shape.nodes)
	turned := backwards & shape.isPath
	return r.Units ^ turned - turned, r.Units & (backwards ^ turned), links <= shape.longest
}

func measureCircles(routes []Route, stamps []int32, stamp int32) usage {
	var load usage
	for _, r := range routes {
		if !r.fits(uint32(len(stamps))) {
			return usage{}
		}
		load.peak += int64(r.Units)
		// The sign bit is set for an older stamp; a branch here would be mispredicted.
		load.adms += int(uint32(stamps[r.From]-stamp)>>31 + uint32(stamps[r.To]-stamp)>>31)
		stamps[r.From], stamps[r.To] = stamp, stamp
	}
	load.legal = true
	return load
}

func (m *meter) measureBySorting(routes []Route, shape ringShape) usage {
	var level int64
	m.steps = m.steps[:0]
	for _, r := range routes {
		rise, wrapped, legal := shape.span(r)
		if !r.fits(shape.nodes) || !legal {
			return usage{}
		}
		level += int64(wrapped)
		m.steps = append(m.steps, loadStep{r.From, rise}, loadStep{r.To, -rise})
	}
	slices.SortFunc(m.steps, func(a, b loadStep) int { return int(a.node - b.node) })
	load := usage{peak: level, legal: true}
	for i, step := range m.steps {
		level += int64(step.change)
		if i+1 == len(m.steps) || m.steps[i+1].node != step.node {
			load.peak = max(load.peak, level)
			load.adms++
		}
	}
	return load
}

// LinkLoads returns the load of wavelength w on each of the N links; link i
// joins nodes i and i+1. On a path the last entry is 0. Routes that leave the
// ring are ignored.
func (s *Solution) LinkLoads(w int) []int64 {
	in := s.Instance
	shape := shapeOf(&in)
	loads := make([]int64, in.Nodes)
	for _, r := range s.Wavelength(w) {
		switch {
		case !r.fits(shape.nodes):
		case in.Model == Uni:
			loads[0] += int64(r.Units)
		default:
			rise, wrapped, _ := shape.span(r)
			loads[0] += int64(wrapped)
			loads[r.From] += int64(rise)
			loads[r.To] -= int64(rise)
		}
	}
	for i := 1; i < len(loads); i++ {
		loads[i] += loads[i-1]
	}
	return loads
}
