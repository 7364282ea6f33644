package degree

const single = -1

// perfectMatching returns each node's mate, or nil if some node must stay
// single. It is Edmonds's algorithm after a greedy start. A search costs only
// what it visits, so the time is near linear in practice and quadratic at worst.
func perfectMatching(g *graph) []int32 {
	n := g.nodes()
	m := matcher{graph: g, mate: make([]int32, n), parent: make([]int32, n), base: make([]int32, n), side: make([]side, n), mark: make([]int, n)}
	for v := range n {
		m.mate[v], m.base[v] = single, v
	}
	for v := range n {
		for _, arc := range g.leaving(v) {
			if w := g.head(arc); m.mate[v] == single && m.mate[w] == single {
				m.mate[v], m.mate[w] = w, v
			}
		}
	}
	for v := range n {
		if m.mate[v] == single && !m.augment(v) {
			return nil
		}
	}
	return m.mate
}

// A side is a node's place in the alternating tree.
type side uint8

const (
	unreached side = iota
	even
	odd
)

type matcher struct {
	*graph
	mate   []int32
	parent []int32 // the node before, on an alternating path that arrives by an unmatched edge
	base   []int32 // a union-find forest of the blossoms
	side   []side

	queue, reached []int32
	mark           []int // the last call of meeting that passed each base
	meetings       int
}

// augment grows an alternating tree from a single node until it meets another.
func (m *matcher) augment(root int32) bool {
	for _, v := range m.reached {
		m.side[v], m.base[v] = unreached, v
	}
	m.side[root] = even
	m.queue, m.reached = append(m.queue[:0], root), append(m.reached[:0], root)
	for next := 0; next < len(m.queue); next++ {
		v := m.queue[next]
		for _, arc := range m.leaving(v) {
			switch w := m.head(arc); {
			case m.side[w] == unreached && m.mate[w] == single:
				m.parent[w] = v
				m.flip(w)
				return true
			case m.side[w] == unreached:
				m.parent[w], m.side[w], m.side[m.mate[w]] = v, odd, even
				m.queue, m.reached = append(m.queue, m.mate[w]), append(m.reached, w, m.mate[w])
			case m.side[w] == even && rootOf(m.base, v) != rootOf(m.base, w):
				base := m.meeting(v, w)
				m.shrink(v, w, base)
				m.shrink(w, v, base)
			}
		}
	}
	return false
}

// flip swaps matched and unmatched edges from a single node back to the root.
func (m *matcher) flip(w int32) {
	for w != single {
		v := m.parent[w]
		next := m.mate[v]
		m.mate[v], m.mate[w], w = w, v, next
	}
}

// meeting returns the base at which the paths from two even nodes to the root join.
func (m *matcher) meeting(v, w int32) int32 {
	m.meetings++
	for ; ; v, w = w, v {
		if v == single {
			continue
		}
		if v = rootOf(m.base, v); m.mark[v] == m.meetings {
			return v
		}
		m.mark[v] = m.meetings
		if v = m.mate[v]; v != single {
			v = m.parent[v]
		}
	}
}

// shrink adds one side of a blossom to its base: from v, which is joined to w.
func (m *matcher) shrink(v, w, base int32) {
	for rootOf(m.base, v) != base {
		m.parent[v], w = w, m.mate[v]
		if m.side[w] == odd {
			m.side[w], m.queue = even, append(m.queue, w)
		}
		for _, node := range [2]int32{v, w} {
			if m.base[node] == node {
				m.base[node] = base
			}
		}
		v = m.parent[w]
	}
}
