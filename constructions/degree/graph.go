package degree

import "github.com/groombook/groombook/grooming"

// A graph has an edge for each unit of demand. Edge e has the two arcs 2e and
// 2e+1, one leaving each of its ends.
type graph struct {
	ends  []int32 // the node that each arc leaves; the lower one first
	first []int32 // where each node's arcs begin in arcs
	arcs  []int32
}

func newGraph(in grooming.Instance) *graph {
	ends := make([]int32, 0, 2*in.TotalUnits())
	for d := range in.Pairs() {
		for range d.Units {
			ends = append(ends, int32(d.U), int32(d.V))
		}
	}
	return graphOf(in.Nodes, ends)
}

func graphOf(nodes int, ends []int32) *graph {
	g := &graph{ends: ends, first: make([]int32, nodes+1), arcs: make([]int32, len(ends))}
	for _, v := range ends {
		g.first[v]++
	}
	for v := range nodes {
		g.first[v+1] += g.first[v]
	}
	for arc := len(ends) - 1; arc >= 0; arc-- {
		g.first[ends[arc]]--
		g.arcs[g.first[ends[arc]]] = int32(arc)
	}
	return g
}

func (g *graph) nodes() int32 { return int32(len(g.first) - 1) }
func (g *graph) edges() int32 { return int32(len(g.ends) / 2) }

// leaving returns the arcs that leave a node.
func (g *graph) leaving(v int32) []int32 { return g.arcs[g.first[v]:g.first[v+1]] }

// head returns the node that an arc enters.
func (g *graph) head(arc int32) int32 { return g.ends[arc^1] }

// An orientation marks one arc of each oriented edge.
type orientation []bool

// orient directs all edges but the skipped ones so that, at every node, those
// that enter and those that leave differ by at most one. It walks trails from
// the nodes of odd degree, and then closed trails. skip may be nil.
func (g *graph) orient(skip []bool) orientation {
	chosen := make(orientation, len(g.ends))
	free := func(arc int32) bool { return !chosen[arc] && !chosen[arc^1] && (skip == nil || !skip[arc/2]) }
	odd := make([]bool, g.nodes())
	for arc, v := range g.ends {
		odd[v] = odd[v] != free(int32(arc))
	}
	next := append([]int32(nil), g.first...)
	walk := func(v int32) (end int32) {
		for next[v] < g.first[v+1] {
			arc := g.arcs[next[v]]
			if next[v]++; free(arc) {
				chosen[arc], v = true, g.head(arc)
			}
		}
		return v
	}
	for v := range g.nodes() {
		if odd[v] {
			odd[walk(v)] = false
		}
	}
	for v := range g.nodes() {
		walk(v)
	}
	return chosen
}

// orientWithin directs the edges so that at most limit(v) enter each node,
// where that is possible. It starts from a balanced orientation and reverses
// paths that lead from a node with room to a node with too many.
func (g *graph) orientWithin(limit func(v int) int) orientation {
	chosen := g.orient(nil)
	room := make([]int, g.nodes())
	for v := range room {
		room[v] = limit(v)
	}
	for arc, is := range chosen {
		if is {
			room[g.head(int32(arc))]--
		}
	}
	via, seenBy := make([]int32, g.nodes()), make([]int, g.nodes())
	search := 0
	// findRoom searches against the orientation, and returns -1 if it fails.
	findRoom := func(from int32) int32 {
		search++
		seenBy[from] = search
		for queue := []int32{from}; len(queue) > 0; queue = queue[1:] {
			for _, arc := range g.leaving(queue[0]) {
				if w := g.head(arc); !chosen[arc] && seenBy[w] != search {
					if via[w], seenBy[w] = arc, search; room[w] > 0 {
						return w
					}
					queue = append(queue, w)
				}
			}
		}
		return -1
	}
	for v := range g.nodes() {
		for ; room[v] < 0; room[v]++ {
			w := findRoom(v)
			if w < 0 {
				break
			}
			for room[w]--; w != v; w = g.ends[via[w]] {
				chosen[via[w]], chosen[via[w]^1] = true, false
			}
		}
	}
	return chosen
}

// bridge returns an edge that lies on no cycle, or -1.
func (g *graph) bridge() int32 {
	order, low := make([]int32, g.nodes()), make([]int32, g.nodes())
	via, next := make([]int32, g.nodes()), append([]int32(nil), g.first...)
	var count int32
	for root := range g.nodes() {
		if order[root] != 0 {
			continue
		}
		count++
		order[root], low[root], via[root] = count, count, -1
		for v := root; v != root || next[v] < g.first[v+1]; {
			if next[v] == g.first[v+1] {
				if low[v] == order[v] {
					return via[v] / 2
				}
				parent := g.ends[via[v]]
				low[parent], v = min(low[parent], low[v]), parent
				continue
			}
			arc := g.arcs[next[v]]
			next[v]++
			if w := g.head(arc); order[w] == 0 {
				count++
				order[w], low[w], via[w], v = count, count, arc, w
			} else if arc^1 != via[v] {
				low[v] = min(low[v], order[w])
			}
		}
	}
	return -1
}
