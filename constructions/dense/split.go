package dense

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"

	"github.com/groombook/groombook/grooming"
)

// shortestRoute starts a diameter at its lower end.
func shortestRoute(in grooming.Instance, d grooming.Demand) grooming.Route {
	if in.Model != grooming.Path && 2*(d.V-d.U) > in.Nodes {
		d.U, d.V = d.V, d.U
	}
	return grooming.Route{From: int32(d.U), To: int32(d.V), Units: int32(d.Units)}
}

// A groupID holds the routes of a length from 2^class to below twice that, which
// start in one interval of 2^class nodes. They all cross the link after it, so
// the capacity is simply a limit on their units, and none ends inside it.
//
// The paper's step 1 keeps only the requests between consecutive intervals, and
// so loses those that skip one.
type groupID struct{ class, interval int32 }

func groupOf(r grooming.Route, nodes int) groupID {
	length := r.To - r.From
	if length < 0 {
		length += int32(nodes)
	}
	class := int32(bits.Len32(uint32(length)) - 1)
	return groupID{class, r.From >> class}
}

// split is step 1. It sorts the routes in place.
func split(routes []grooming.Route, nodes int) iter.Seq[[]grooming.Route] {
	slices.SortFunc(routes, func(a, b grooming.Route) int {
		if x, y := groupOf(a, nodes).class, groupOf(b, nodes).class; x != y {
			return cmp.Compare(x, y)
		}
		return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To))
	})
	return func(yield func([]grooming.Route) bool) {
		for rest := routes; len(rest) > 0; {
			size := 1
			for size < len(rest) && groupOf(rest[size], nodes) == groupOf(rest[0], nodes) {
				size++
			}
			if !yield(rest[:size]) {
				return
			}
			rest = rest[size:]
		}
	}
}
