package bounds

import "github.com/groombook/groombook/grooming"

// cut counts only the demands across one link of a path. A wavelength holds at
// most C of them, as in the model Uni, and they form a bipartite graph.
func cut(in grooming.Instance) (int64, bool) {
	if in.PairCount() == 0 {
		return 0, false
	}
	link := busiestLink(in)
	in.Model = grooming.Uni
	var p *profile
	if units, ok := in.UniformUnits(); ok {
		p = completeBipartiteProfile(in, link+1, int64(units))
	} else {
		var across []grooming.Demand
		for d := range in.Pairs() {
			if d.U <= link && link < d.V {
				across = append(across, d)
			}
		}
		in.Demands, _ = grooming.Listed(across) // they are part of valid demands
		p = profileOf(in)
	}
	p.girth = max(p.girth, 4)
	return p.blockSizes(), true
}

func busiestLink(in grooming.Instance) int {
	if _, ok := in.UniformUnits(); ok {
		return in.Nodes/2 - 1
	}
	loads := make([]int64, in.Nodes)
	for d := range in.Pairs() {
		loads[d.U] += int64(d.Units)
		loads[d.V] -= int64(d.Units)
	}
	busiest := 0
	for link := 1; link < in.Nodes; link++ {
		if loads[link] += loads[link-1]; loads[link] > loads[busiest] {
			busiest = link
		}
	}
	return busiest
}

// completeBipartiteProfile describes the same demand from each of the first nodes to each of the rest.
func completeBipartiteProfile(in grooming.Instance, first int, units int64) *profile {
	p, rest := newProfile(in), in.Nodes-first
	p.pairs, p.largest = int64(first)*int64(rest), units
	p.units, p.cycles = p.pairs*units, p.pairs-int64(in.Nodes-1)
	for node := range in.Nodes {
		partners := first
		if node < first {
			partners = rest
		}
		p.nodes = append(p.nodes, nodeTraffic{number: int32(node), pairs: int32(partners), units: int64(partners) * units})
	}
	return p
}
