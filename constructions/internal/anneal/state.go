package anneal

import (
	"math"
	"slices"

	"github.com/groombook/groombook/constructions/internal/lane"
	"github.com/groombook/groombook/grooming"
)

const (
	// spareShares is how many more routes a pair may be split into.
	spareShares = 2
	// maxFamily bounds the scan for another share of the same pair.
	maxFamily = 12
)

// A placement is where a share of a demand is carried.
type placement struct {
	ends   [2]int32
	lane   int32
	units  int32 // 0 for a share that is not in use
	turned int32 // 1 if the route runs from ends[1] to ends[0]
}

func (p *placement) arc() arc { return arc{p.ends[p.turned&1], p.ends[p.turned&1^1]} }

// A share is a route, or room for one. Demands of many units are split between
// a few shares, never into single units.
type share struct {
	placement
	slot    int32 // its index in its lane's members
	canTurn bool
	changed bool // since the best state
}

// A sight is a share as seen from one of its ends.
type sight struct{ far, lane int32 }

// A family is the range of shares that belong to one pair.
type family struct{ first, end int32 }

// state is a solution in a form that a step can evaluate and change quickly.
// Nodes without routes are left out, which changes no load.
type state struct {
	instance grooming.Instance
	names    []int32 // the instance's number for each node here
	nodes    int32
	symmetry Symmetry

	shares    []share
	families  []family // for each share; nil if every demand is one unit
	meanUnits float64

	// The ends (2*share + side) at each node, or at each orbit of nodes.
	orbit     []int32
	endsStart []int32
	ends      []int32
	// sights repeats what the sieve reads, in the order of ends.
	sights   []sight
	position []int32 // of each end, in ends

	members [][]int32 // the shares on each lane
	degree  []int32   // [lane*nodes+node]: routes that end there
	size    []int32   // ADMs on each lane
	rise    []int32   // rise[d]: the energy of one more route at an ADM that has d
	fall    []int32   // fall[d]: what one route fewer gives back
	loads

	maxSize  int32 // the limit on ring nodes, or all nodes
	oversize int32 // ADMs above it, over all lanes
	adms     int
	used     int // lanes with a route

	best struct {
		adms, used int
		placements []placement
		changed    []int32
	}
}

func newState(start *grooming.Solution, plan Schedule) *state {
	in := start.Instance
	s := &state{instance: in, symmetry: plan.Symmetry}
	lanes := start.Wavelengths() + 2 + start.Wavelengths()/16
	if in.MaxWavelengths > 0 {
		lanes = min(lanes, in.MaxWavelengths)
	}
	s.makeShares(start, lanes)
	s.renumberNodes()
	s.indexEnds()

	s.maxSize = s.nodes
	if in.MaxRingNodes > 0 {
		s.maxSize = int32(min(in.MaxRingNodes, int(s.nodes)))
	}
	s.members, s.size = make([][]int32, lanes), make([]int32, lanes)
	s.degree = make([]int32, lanes*int(s.nodes))
	s.loads = newLoads(in, s.nodes, lanes, s.families == nil)
	mostEnds := int32(0)
	for i := range len(s.endsStart) - 1 {
		mostEnds = max(mostEnds, s.endsStart[i+1]-s.endsStart[i])
	}
	s.fall = make([]int32, mostEnds+2)
	s.rise = s.fall[1:]
	for d := range s.rise {
		s.rise[d] = int32(energyUnit * (math.Pow(float64(d+1), plan.Slope) - math.Pow(float64(d), plan.Slope)))
	}

	s.best.adms, s.best.placements = math.MaxInt, make([]placement, len(s.shares))
	for i := range s.shares {
		p := s.shares[i].placement
		s.shares[i].units = 0
		s.assign(int32(i), p)
	}
	return s
}

// makeShares turns the routes into shares, those of one pair side by side.
func (s *state) makeShares(start *grooming.Solution, lanes int) {
	type laid struct {
		grooming.Route
		lane int32
	}
	routes := make([]laid, 0, len(start.Routes()))
	total := 0
	for w := range start.Wavelengths() {
		for _, r := range start.Wavelength(w) {
			routes = append(routes, laid{r, int32(w % lanes)})
			total += int(r.Units)
		}
	}
	s.meanUnits = float64(total) / float64(len(routes))
	splittable := total > len(routes)
	if splittable {
		slices.SortStableFunc(routes, func(a, b laid) int { return lane.ComparePairs(a.Route, b.Route) })
	}

	first, units := 0, 0
	for i, r := range routes {
		next := share{placement: placement{ends: [2]int32{min(r.From, r.To), max(r.From, r.To)}, lane: r.lane, units: r.Units}}
		if r.From > r.To && s.instance.Model != grooming.Path {
			next.turned = 1
		}
		_, next.canTurn = lane.Shortest(&s.instance, r.From, r.To)
		s.shares = append(s.shares, next)
		units += int(r.Units)
		count := len(s.shares) - first
		if !splittable || i+1 < len(routes) && lane.ComparePairs(r.Route, routes[i+1].Route) == 0 && count < maxFamily {
			continue
		}
		next.units = 0
		for range min(spareShares, units-count) {
			s.shares = append(s.shares, next)
		}
		for range len(s.shares) - first {
			s.families = append(s.families, family{int32(first), int32(len(s.shares))})
		}
		first, units = len(s.shares), 0
	}
}

func (s *state) renumberNodes() {
	number := make([]int32, s.instance.Nodes)
	for _, sh := range s.shares {
		number[sh.ends[0]], number[sh.ends[1]] = 1, 1
	}
	for node, isEnd := range number {
		if isEnd == 1 || s.symmetry.Step > 0 {
			number[node] = int32(len(s.names))
			s.names = append(s.names, int32(node))
		}
	}
	s.nodes = int32(len(s.names))
	for i := range s.shares {
		ends := &s.shares[i].ends
		ends[0], ends[1] = number[ends[0]], number[ends[1]]
	}
}

func (s *state) indexEnds() {
	s.orbit = make([]int32, s.nodes)
	for node := range s.nodes {
		s.orbit[node] = node
		if node < s.symmetry.Moving {
			s.orbit[node] = node % s.symmetry.Step
		}
	}
	s.endsStart = make([]int32, s.nodes+1)
	for _, sh := range s.shares {
		s.endsStart[s.orbit[sh.ends[0]]+1]++
		s.endsStart[s.orbit[sh.ends[1]]+1]++
	}
	for node := range s.nodes {
		s.endsStart[node+1] += s.endsStart[node]
	}
	next := slices.Clone(s.endsStart)
	s.ends, s.position = make([]int32, 2*len(s.shares)), make([]int32, 2*len(s.shares))
	s.sights = make([]sight, len(s.ends))
	for end := range s.ends {
		orbit := s.orbit[s.shares[end/2].ends[end%2]]
		s.ends[next[orbit]], s.position[end] = int32(end), next[orbit]
		s.sights[next[orbit]] = sight{s.shares[end/2].ends[end%2^1], s.shares[end/2].lane}
		next[orbit]++
	}
}

// assign gives a share a new placement and updates every total.
func (s *state) assign(i int32, p placement) {
	sh := &s.shares[i]
	if sh.units > 0 {
		members := s.members[sh.lane]
		last := members[len(members)-1]
		members[sh.slot], s.shares[last].slot = last, sh.slot
		s.members[sh.lane] = members[:len(members)-1]
		s.count(&sh.placement, -1)
	}
	sh.placement = p
	s.sights[s.position[2*i]].lane, s.sights[s.position[2*i+1]].lane = p.lane, p.lane
	s.work += assignWork
	if p.units > 0 {
		sh.slot = int32(len(s.members[p.lane]))
		s.members[p.lane] = append(s.members[p.lane], i)
		s.count(&p, 1)
	}
	if !sh.changed {
		sh.changed = true
		s.best.changed = append(s.best.changed, i)
	}
}

// count adds a route to its lane's totals, or with sign -1 takes it out.
func (s *state) count(p *placement, sign int32) {
	row := s.degree[p.lane*s.nodes:]
	before := s.size[p.lane]
	after := before
	for _, node := range p.ends {
		after += min(row[node]+sign, 1) - min(row[node], 1)
		row[node] += sign
	}
	s.size[p.lane] = after
	s.adms += int(after - before)
	s.used += int(min(after, 1) - min(before, 1))
	s.oversize += max(after, s.maxSize) - max(before, s.maxSize)
	s.addLoad(p.lane, p.arc(), int64(sign*p.units))
}

func (s *state) isValid() bool { return s.overload == 0 && s.oversize == 0 }

// keepIfBest records the state if it is valid and has fewer ADMs than any
// before, or as many on fewer lanes. It copies only what has changed.
func (s *state) keepIfBest() {
	best := &s.best
	if !s.isValid() || s.adms > best.adms || s.adms == best.adms && s.used >= best.used {
		return
	}
	best.adms, best.used = s.adms, s.used
	for _, i := range best.changed {
		best.placements[i], s.shares[i].changed = s.shares[i].placement, false
	}
	best.changed = best.changed[:0]
}

func (s *state) bestSolution() *grooming.Solution {
	if s.best.adms == math.MaxInt {
		return nil
	}
	lanes := make([][]grooming.Route, len(s.members))
	for _, p := range s.best.placements {
		if a := p.arc(); p.units > 0 {
			lanes[p.lane] = append(lanes[p.lane], grooming.Route{From: s.names[a.from], To: s.names[a.to], Units: p.units})
		}
	}
	solution := grooming.NewSolution(s.instance)
	solution.Grow(len(s.shares))
	for _, routes := range lanes {
		lane.Append(solution, routes)
	}
	return solution
}
