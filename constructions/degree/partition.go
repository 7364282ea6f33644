package degree

import (
	"cmp"
	"slices"

	"github.com/groombook/groombook/grooming"
)

// A partition puts each edge of a graph in a part. Parts can be merged.
type partition struct {
	*graph
	part   []int32 // of each edge
	merged []int32 // a union-find forest of the parts
	size   []int   // the edges of each root
}

func newPartition(g *graph) *partition { return &partition{graph: g, part: make([]int32, g.edges())} }

// open adds an empty part.
func (p *partition) open() int32 {
	part := int32(len(p.size))
	p.merged, p.size = append(p.merged, part), append(p.size, 0)
	return part
}

func (p *partition) put(edge, part int32) {
	p.part[edge] = part
	p.size[part]++
}

// cut puts edges into as few new parts as the capacity allows.
func (p *partition) cut(edges []int32, capacity int) {
	for chunk := range slices.Chunk(edges, capacity) {
		part := p.open()
		for _, e := range chunk {
			p.put(e, part)
		}
	}
}

// rootOf finds a root in a union-find forest, and halves the path to it.
func rootOf(forest []int32, x int32) int32 {
	for forest[x] != x {
		forest[x] = forest[forest[x]]
		x = forest[x]
	}
	return x
}

func (p *partition) merge(into, part int32) {
	p.merged[part] = into
	p.size[into] += p.size[part]
}

// at returns the parts that need an ADM at a node, smallest first.
func (p *partition) at(v int32, buffer []int32) []int32 {
	parts := buffer[:0]
	for _, arc := range p.leaving(v) {
		parts = append(parts, rootOf(p.merged, p.part[arc/2]))
	}
	slices.SortFunc(parts, func(a, b int32) int { return cmp.Or(cmp.Compare(p.size[a], p.size[b]), cmp.Compare(a, b)) })
	return slices.Compact(parts)
}

// mergeDownTo merges parts at each node that has more of them than ADMs.
func (p *partition) mergeDownTo(perNode []int) {
	var parts []int32
	for v := range p.nodes() {
		parts = p.at(v, parts)
		for i := 1; i <= len(parts)-perNode[v]; i++ {
			p.merge(parts[0], parts[i])
		}
	}
}

// compact merges parts that fit together, first those that meet. It saves
// wavelengths, and adds an ADM nowhere.
func (p *partition) compact(capacity int) {
	nextFit := func(parts []int32) {
		for i, into := 1, 0; i < len(parts); i++ {
			if p.size[parts[into]]+p.size[parts[i]] <= capacity {
				p.merge(parts[into], parts[i])
			} else if p.size[parts[i]] < p.size[parts[into]] || p.size[parts[i]] <= capacity/2 {
				into = i
			}
		}
	}
	var parts []int32
	for v := range p.nodes() {
		parts = p.at(v, parts)
		nextFit(parts)
	}
	parts = parts[:0]
	for part, root := range p.merged {
		if root == int32(part) {
			parts = append(parts, root)
		}
	}
	nextFit(parts)
}

// solution gives each part a wavelength.
func (p *partition) solution(in grooming.Instance) *grooming.Solution {
	keys := make([]int64, p.edges())
	for e, part := range p.part {
		keys[e] = int64(rootOf(p.merged, part))<<32 | int64(e)
	}
	slices.Sort(keys)
	s := grooming.NewSolution(in)
	s.Grow(len(keys))
	route := func(key int64) [2]int32 { return [2]int32(p.ends[2*int32(key):]) }
	units := 0
	for i, key := range keys {
		units++
		last := i+1 == len(keys) || keys[i+1]>>32 != key>>32
		if ends := route(key); last || route(keys[i+1]) != ends {
			s.Add(int(ends[0]), int(ends[1]), units)
			units = 0
		}
		if last {
			s.EndWavelength()
		}
	}
	return s
}
