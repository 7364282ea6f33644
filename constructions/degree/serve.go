package degree

import (
	"errors"
	"fmt"

	"github.com/groombook/groombook/grooming"
)

// maxRequests is the most units that Serve takes, since each is an edge.
const maxRequests = grooming.MaxRoutes / 2

// An OutsideError says why a request graph is not one of a problem's.
type OutsideError struct{ Reason string }

func (e *OutsideError) Error() string { return e.Reason }

// Degrees returns the units that end at each node.
func Degrees(in grooming.Instance) []int64 {
	degrees := make([]int64, in.Nodes)
	for d := range in.Pairs() {
		degrees[d.U] += int64(d.Units)
		degrees[d.V] += int64(d.Units)
	}
	return degrees
}

// Serve returns a verified solution in the model uni that stays within the
// placement, in near-linear time. It takes the demands and labels of the
// instance, whose nodes must be the placement's. A graph that the placement was
// not made for gives an [*OutsideError].
func (p Placement) Serve(requests grooming.Instance) (*grooming.Solution, grooming.Summary, error) {
	in := grooming.Instance{Model: grooming.Uni, Nodes: requests.Nodes, Capacity: p.Capacity, Demands: requests.Demands, Labels: requests.Labels}
	g, err := p.admit(in)
	if err != nil {
		return nil, grooming.Summary{}, err
	}
	var parts *partition
	if p.Capacity == 3 && p.reachableDegree() == 3 && p.scheme.each == 3 {
		// Most graphs need only two of the three ADMs.
		parts = alongMatching(g)
	}
	if parts == nil {
		parts = p.scheme.split(g, p.PerNode)
	}
	parts.mergeDownTo(p.PerNode)
	parts.compact(p.Capacity)
	s := parts.solution(in)
	s.Method = p.Method
	summary, err := grooming.Verify(s)
	if err != nil {
		return nil, grooming.Summary{}, fmt.Errorf("the placement %s gave an invalid solution, which is a bug in groombook: %w", p.Method, err)
	}
	for v, adms := range s.ADMsByNode() {
		if adms > p.PerNode[v] {
			return nil, grooming.Summary{}, fmt.Errorf("the placement %s needed %d ADMs at node %s, which is a bug in groombook", p.Method, adms, in.Label(v))
		}
	}
	return s, summary, nil
}

// admit returns the request graph if it is one of the problem's.
func (p Placement) admit(in grooming.Instance) (*graph, error) {
	if p.scheme.split == nil || len(p.PerNode) != p.Nodes {
		return nil, errors.New("the placement did not come from Place")
	}
	if err := in.Validate(); err != nil {
		return nil, err
	}
	if in.Nodes != p.Nodes {
		return nil, &OutsideError{fmt.Sprintf("the requests are on %d nodes, and the placement on %d", in.Nodes, p.Nodes)}
	}
	degrees, worst := Degrees(in), 0
	for v, degree := range degrees {
		if degree > degrees[worst] {
			worst = v
		}
	}
	if degrees[worst] > int64(p.Degree) {
		return nil, &OutsideError{fmt.Sprintf("node %s has %d requests, above the degree %d; raise the degree to %[2]d, or remove requests",
			in.Label(worst), degrees[worst], p.Degree)}
	}
	for d := range in.Pairs() {
		if d.Units > 1 && !p.Repeats {
			return nil, &OutsideError{fmt.Sprintf("nodes %s and %s ask for %d units, and the placement is for one a pair", in.Label(d.U), in.Label(d.V), d.Units)}
		}
	}
	if in.TotalUnits() > maxRequests {
		return nil, fmt.Errorf("%d requests are above the limit of %d; use a coarser unit", in.TotalUnits(), maxRequests)
	}
	g := newGraph(in)
	if p.Bridgeless {
		if e := g.bridge(); e >= 0 {
			return nil, &OutsideError{fmt.Sprintf("the request between %s and %s is a bridge, and the placement is for bridgeless graphs",
				in.Label(int(g.ends[2*e])), in.Label(int(g.ends[2*e+1])))}
		}
	}
	return g, nil
}
