package dense

import (
	"context"
	"slices"

	"github.com/groombook/groombook/grooming"
)

// A wavelength has an ADM at each of its stops, which are in ring order.
type wavelength struct {
	routes []grooming.Route
	stops  []stop
}

// A stop is a node, and the load from there to the next stop clockwise.
type stop struct{ node, load int32 }

// A merger repeatedly merges the two wavelengths that share most ADMs and fit together.
type merger struct {
	capacity    int32
	wavelengths []wavelength // empty once merged into a later one
	at          [][]int32    // the wavelengths with an ADM at each node
	shared      tally
	// waiting[k] holds wavelengths that share at most k ADMs with any that they fit.
	waiting [][]int32
}

// merge improves on Algorithm A, which never lets two groups share a
// wavelength. It also returns the ADMs.
func merge(ctx context.Context, s *grooming.Solution) (*grooming.Solution, int, error) {
	in := s.Instance
	m := &merger{capacity: int32(in.Capacity), at: make([][]int32, in.Nodes), shared: tally{of: make([]int, 2*s.Wavelengths())}}
	for w := range s.Wavelengths() {
		m.add(wavelength{s.Wavelength(w), stopsOf(s.Wavelength(w), s.ADMNodes(w))})
	}
	for len(m.waiting) > 1 {
		if err := ctx.Err(); err != nil {
			return nil, 0, err
		}
		m.step()
	}
	merged, adms := grooming.NewSolution(in), 0
	merged.Grow(len(s.Routes()))
	for _, w := range m.wavelengths {
		for _, r := range w.routes {
			merged.Add(int(r.From), int(r.To), int(r.Units))
		}
		merged.EndWavelength()
		adms += len(w.stops)
	}
	return merged, adms, nil
}

func stopsOf(routes []grooming.Route, nodes []int) []stop {
	change := make([]int, len(nodes))
	for _, r := range routes {
		from, _ := slices.BinarySearch(nodes, int(r.From))
		to, _ := slices.BinarySearch(nodes, int(r.To))
		change[from] += int(r.Units)
		change[to] -= int(r.Units)
		if to < from {
			change[0] += int(r.Units)
		}
	}
	stops, load := make([]stop, len(nodes)), 0
	for i, node := range nodes {
		load += change[i]
		stops[i] = stop{int32(node), int32(load)}
	}
	return stops
}

func (m *merger) add(w wavelength) {
	id := int32(len(m.wavelengths))
	m.wavelengths = append(m.wavelengths, w)
	for _, s := range w.stops {
		m.at[s.node] = append(m.at[s.node], id)
	}
	for len(m.waiting) <= len(w.stops) {
		m.waiting = append(m.waiting, nil)
	}
	m.waiting[len(w.stops)] = append(m.waiting[len(w.stops)], id)
}

// step takes a wavelength from the highest level, and merges it or moves it down.
func (m *merger) step() {
	level := len(m.waiting) - 1
	if len(m.waiting[level]) == 0 {
		m.waiting = m.waiting[:level]
		return
	}
	// The newest goes first, so a wavelength grows until it closes a cycle.
	last := len(m.waiting[level]) - 1
	id := m.waiting[level][last]
	m.waiting[level] = m.waiting[level][:last]
	if m.wavelengths[id].stops == nil {
		return
	}
	partner, shared := m.bestPartner(id)
	if shared < level {
		m.waiting[shared] = append(m.waiting[shared], id)
		return
	}
	a, b := m.wavelengths[id], m.wavelengths[partner]
	m.wavelengths[id], m.wavelengths[partner] = wavelength{}, wavelength{}
	var stops []stop
	overlay(a.stops, b.stops, func(s stop) bool {
		stops = append(stops, s)
		m.at[s.node] = slices.DeleteFunc(m.at[s.node], func(w int32) bool { return w == id || w == partner })
		return true
	})
	m.add(wavelength{slices.Concat(a.routes, b.routes), stops})
}

// bestPartner returns the wavelength that shares most ADMs with one and fits it, and how many.
func (m *merger) bestPartner(id int32) (partner int32, shared int) {
	stops := m.wavelengths[id].stops
	m.shared.reset()
	for _, s := range stops {
		for _, other := range m.at[s.node] {
			m.shared.add(other, 1)
		}
	}
	fits := func(s stop) bool { return s.load <= m.capacity }
	for _, other := range m.shared.touched {
		if count := m.shared.of[other]; count > shared && other != id && overlay(stops, m.wavelengths[other].stops, fits) {
			partner, shared = other, count
		}
	}
	return partner, shared
}

// overlay visits the stops of two wavelengths together, and reports whether all were accepted.
func overlay(a, b []stop, accept func(stop) bool) bool {
	loadA, loadB := a[len(a)-1].load, b[len(b)-1].load
	for len(a) > 0 || len(b) > 0 {
		var node int32
		if len(b) == 0 || len(a) > 0 && a[0].node <= b[0].node {
			node, loadA, a = a[0].node, a[0].load, a[1:]
		} else {
			node = b[0].node
		}
		if len(b) > 0 && b[0].node == node {
			loadB, b = b[0].load, b[1:]
		}
		if !accept(stop{node, loadA + loadB}) {
			return false
		}
	}
	return true
}
