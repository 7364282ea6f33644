package degree

import "math/rand/v2"

// A spine is a path of one or two arcs. No two spines share a node, and every
// node of the highest degree lies on one.
type spine []int32

// spinesFit reports whether alongSpines saves an ADM at every node against
// stars. At degree 3 it does for every capacity from 4, which is Corollary 4.3
// and Conjecture 5.1.
func spinesFit(capacity, degree int) bool {
	spare := degree / 2 % capacity
	return degree%2 == 1 && spare > 0 && 3*spare+1 <= capacity
}

// alongSpines partitions a graph of odd maximum degree. The edges off the
// spines get a balanced orientation. Those that leave a node make full stars,
// and the few that would need one more star join the node's spine.
func alongSpines(g *graph, spines []spine, capacity, degree int) *partition {
	onSpine := make([]bool, g.edges())
	for _, s := range spines {
		for _, arc := range s {
			onSpine[arc/2] = true
		}
	}
	chosen, parts := g.orient(onSpine), newPartition(g)
	spare := degree / 2 % capacity
	done := make([]bool, g.nodes())
	attach := func(v, part int32, quota int) {
		edges := g.outgoing(v, chosen)
		quota = min(quota, len(edges))
		for _, e := range edges[:quota] {
			parts.put(e, part)
		}
		parts.cut(edges[quota:], capacity)
		done[v] = true
	}
	for _, s := range spines {
		part := parts.open()
		for _, arc := range s {
			parts.put(arc/2, part)
		}
		attach(g.ends[s[0]], part, spare)
		attach(g.head(s[len(s)-1]), part, spare)
		if len(s) == 2 {
			attach(g.head(s[0]), part, spare-1)
		}
	}
	for v := range g.nodes() {
		if !done[v] {
			attach(v, parts.open(), spare)
		}
	}
	return parts
}

// permutationSpines cuts the cycles of a permutation along edges into pairs of
// nodes, and one triple if a cycle is odd.
func permutationSpines(g *graph, degree int) []spine {
	step := permutation(g, degree)
	var spines []spine
	for start := range g.nodes() {
		var cycle []int32
		for v := start; step[v] != stay; {
			arc := step[v]
			cycle, step[v], v = append(cycle, arc), stay, g.head(arc)
		}
		for len(cycle) > 0 {
			nodes := 2
			if len(cycle) == 3 {
				nodes = 3
			}
			spines, cycle = append(spines, cycle[:nodes-1]), cycle[nodes:]
		}
	}
	return spines
}

// stay is the step of a node that a permutation leaves in place.
const stay = -1

// permutation gives each node an arc to follow, so that no two arrive at the
// same node. Only a node below the degree may stay. This is a perfect matching
// in a regular bipartite graph, which the random walks of Goel, Kapralov and
// Khanna find in O(n log n) expected steps. The seed is fixed.
func permutation(g *graph, degree int) []int32 {
	const nobody = -1
	random := rand.New(rand.NewPCG(1, 0))
	step, tried, comesFrom := make([]int32, g.nodes()), make([]int32, g.nodes()), make([]int32, g.nodes())
	for v := range comesFrom {
		comesFrom[v] = nobody
	}
	target := func(v int32) int32 {
		if tried[v] == stay {
			return v
		}
		return g.head(tried[v])
	}
	for _, start := range random.Perm(int(g.nodes())) {
		// Keeping only the last try at each node erases the walk's loops.
		for v := int32(start); v != nobody; v = comesFrom[target(v)] {
			tried[v] = stay
			if arcs, slot := g.leaving(v), random.IntN(degree); slot < len(arcs) {
				tried[v] = arcs[slot]
			}
		}
		for v := int32(start); v != nobody; {
			w := target(v)
			step[v] = tried[v]
			v, comesFrom[w] = comesFrom[w], v
		}
	}
	return step
}

// alongMatching is Proposition 4.1 and Corollary 4.2: at capacity 3 and degree
// 3, two ADMs at a node serve a graph in which a matching covers the nodes of
// degree 3. It returns nil for any other graph.
func alongMatching(g *graph) *partition {
	// In two copies of the graph, a node of lower degree can marry its twin.
	n := g.nodes()
	ends := append([]int32(nil), g.ends...)
	for _, v := range g.ends {
		ends = append(ends, v+n)
	}
	for v := range n {
		if len(g.leaving(v)) < 3 {
			ends = append(ends, v, v+n)
		}
	}
	mate := perfectMatching(graphOf(2*int(n), ends))
	if mate == nil {
		return nil
	}
	var spines []spine
	for v := range n {
		for _, arc := range g.leaving(v) {
			if w := g.head(arc); w == mate[v] && v < w {
				spines = append(spines, spine{arc})
				break
			}
		}
	}
	return alongSpines(g, spines, 3, 3)
}
