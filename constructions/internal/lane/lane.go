// Package lane keeps track of one wavelength while routes are added to it.
package lane

import (
	"cmp"
	"slices"

	"github.com/groombook/groombook/grooming"
)

// A Lane is a wavelength under construction. Its work grows with its ADMs,
// not with the ring.
type Lane struct {
	in     *grooming.Instance
	Routes []grooming.Route
	Nodes  []int32 // those with an ADM, in ring order

	// loads[i] is the load from Nodes[i] to the next ADM. A circle loads all
	// links alike, so the model Uni needs only units.
	loads []int
	units int
	// volume is units times links, over the routes.
	volume int
}

// New returns an empty lane.
func New(in *grooming.Instance) *Lane { return &Lane{in: in} }

// Reset empties the lane and keeps its memory.
func (l *Lane) Reset() {
	l.Routes, l.Nodes, l.loads, l.units, l.volume = l.Routes[:0], l.Nodes[:0], l.loads[:0], 0, 0
}

// Has reports whether the node has an ADM.
func (l *Lane) Has(node int32) bool {
	_, found := slices.BinarySearch(l.Nodes, node)
	return found
}

// Fit returns the route from u to v, or the other way if the model allows it
// and more fits there, with as many of the units as fit; perhaps none.
func (l *Lane) Fit(u, v, units int32) grooming.Route {
	r, canTurn := Shortest(l.in, u, v)
	if limit := l.in.MaxRingNodes; limit > 0 && len(l.Nodes)+l.lacks(u)+l.lacks(v) > limit {
		return r
	}
	r.Units = min(units, l.Room(r.From, r.To))
	if canTurn && r.Units < units {
		if room := l.Room(r.To, r.From); room > r.Units {
			return grooming.Route{From: r.To, To: r.From, Units: min(units, room)}
		}
	}
	return r
}

func (l *Lane) lacks(node int32) int {
	if l.Has(node) {
		return 0
	}
	return 1
}

// Shortest returns the shortest route between two nodes, without units, and
// whether the model also allows the other way round.
func Shortest(in *grooming.Instance, u, v int32) (r grooming.Route, canTurn bool) {
	if in.Model == grooming.Uni {
		return grooming.Route{From: u, To: v}, false
	}
	if in.Model == grooming.Path {
		return grooming.Route{From: min(u, v), To: max(u, v)}, false
	}
	n := int32(in.Nodes)
	links := (v - u + n) % n
	if 2*links > n {
		u, v = v, u
	}
	return grooming.Route{From: u, To: v}, in.Model == grooming.Free || 2*links == n
}

// Room returns how many more units fit clockwise between two nodes.
func (l *Lane) Room(from, to int32) int32 {
	if l.in.Model == grooming.Uni || len(l.Nodes) == 0 {
		return int32(l.in.Capacity - l.units)
	}
	first, startsAtADM := slices.BinarySearch(l.Nodes, from)
	end, _ := slices.BinarySearch(l.Nodes, to)
	if !startsAtADM {
		first--
	}
	if to < from {
		end += len(l.Nodes)
	}
	peak := 0
	for i := first; i < end; i++ {
		peak = max(peak, l.loads[l.wrap(i)])
	}
	return int32(l.in.Capacity - peak)
}

func (l *Lane) wrap(i int) int {
	switch {
	case i < 0:
		return i + len(l.Nodes)
	case i >= len(l.Nodes):
		return i - len(l.Nodes)
	}
	return i
}

// Add puts a route on the lane. The caller has checked that it fits.
func (l *Lane) Add(r grooming.Route) {
	l.Routes = append(l.Routes, r)
	l.units += int(r.Units)
	l.volume += volume(l.in, r)
	l.install(r.From)
	end := l.install(r.To)
	if l.in.Model == grooming.Uni {
		return
	}
	for i := l.install(r.From); i != end; i = l.wrap(i + 1) {
		l.loads[i] += int(r.Units)
	}
}

// volume is the share of a wavelength that a route takes, in units times links.
func volume(in *grooming.Instance, r grooming.Route) int {
	links := int(r.To - r.From)
	if in.Model == grooming.Uni {
		links = in.Nodes
	} else if links < 0 {
		links += in.Nodes
	}
	return links * int(r.Units)
}

// install gives the node an ADM if it has none, and returns its index.
func (l *Lane) install(node int32) int {
	i, found := slices.BinarySearch(l.Nodes, node)
	if found {
		return i
	}
	if l.in.Model != grooming.Uni {
		passing := 0
		if len(l.Nodes) > 0 {
			passing = l.loads[l.wrap(i-1)]
		}
		l.loads = slices.Insert(l.loads, i, passing)
	}
	l.Nodes = slices.Insert(l.Nodes, i, node)
	return i
}

// IsFull reports whether nothing more can fit anywhere.
func (l *Lane) IsFull() bool {
	if l.in.Model == grooming.Uni || len(l.Nodes) == 0 {
		return l.units >= l.in.Capacity
	}
	return slices.Min(l.loads) >= l.in.Capacity
}

// AppendTo adds the lane to a solution as a wavelength.
func (l *Lane) AppendTo(s *grooming.Solution) { Append(s, l.Routes) }

// Append adds routes to a solution as one wavelength.
func Append(s *grooming.Solution, routes []grooming.Route) {
	for _, r := range routes {
		s.Add(int(r.From), int(r.To), int(r.Units))
	}
	s.EndWavelength()
}

// ComparePairs orders routes by their ends, whichever way they run.
func ComparePairs(a, b grooming.Route) int {
	if c := cmp.Compare(min(a.From, a.To), min(b.From, b.To)); c != 0 {
		return c
	}
	return cmp.Compare(max(a.From, a.To), max(b.From, b.To))
}
