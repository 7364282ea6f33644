package degree

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/groombook/groombook/grooming"
	"github.com/groombook/groombook/internal/traffic"
)

const (
	// Three copies of K3,3, or of K4, each with an edge subdivided and joined to a centre.
	counterexample = "UrDkOC??G@?B?@?E_KO????C??O??W??C??L?OCO"
	unmatched      = "OzcG?CB?WK_??@?@_?WGH"
)

func graph6(t *testing.T, text string) grooming.Instance {
	t.Helper()
	file, err := traffic.Parse("graph", []byte(text), traffic.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return file.Instance(grooming.Uni, 1)
}

// randomGraph adds random edges while they fit. A small reach makes many
// bridges, short cycles and components.
func randomGraph(t testing.TB, random *rand.Rand, p Problem, reach int) grooming.Instance {
	degree, joined := make([]int, p.Nodes), map[[2]int]bool{}
	var list []grooming.Demand
	for range 8 * p.Nodes * p.Degree {
		u := random.IntN(p.Nodes)
		v := (u + 1 + random.IntN(reach)) % p.Nodes
		if pair := [2]int{min(u, v), max(u, v)}; u != v && max(degree[u], degree[v]) < p.Degree && (p.Repeats || !joined[pair]) {
			degree[u], degree[v], joined[pair] = degree[u]+1, degree[v]+1, true
			list = append(list, grooming.Demand{U: u, V: v, Units: 1})
		}
	}
	demands, err := grooming.Listed(list)
	if err != nil {
		t.Fatal(err)
	}
	return grooming.Instance{Nodes: p.Nodes, Demands: demands}
}

// served checks a solution again, and returns the most ADMs at a node.
func served(t testing.TB, p Placement, requests grooming.Instance) int {
	t.Helper()
	s, _, err := p.Serve(requests)
	if err == nil {
		_, err = grooming.Verify(s)
	}
	if err != nil {
		t.Fatalf("%+v on %v: %v", p.Problem, slices.Collect(requests.Pairs()), err)
	}
	used := s.ADMsByNode()
	for v := range used {
		if used[v] > p.PerNode[v] {
			t.Fatalf("%+v: node %d uses %d of %d", p.Problem, v, used[v], p.PerNode[v])
		}
	}
	return slices.Max(used)
}

func TestEverySchemeServesRandomGraphs(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 0))
	methods := map[string]bool{}
	for range 1500 {
		problem := Problem{Nodes: 2 + random.IntN(1<<(2+random.IntN(5))), Capacity: 1 + random.IntN(1<<(2+random.IntN(4))),
			Degree: 1 + random.IntN(1<<(2+random.IntN(3))), Repeats: random.IntN(4) == 0}
		p := placed(t, problem)
		methods[p.Method] = true
		for _, reach := range []int{problem.Degree/2 + 1, problem.Nodes} {
			served(t, p, randomGraph(t, random, problem, reach))
		}
	}
	if len(methods) != 5 {
		t.Errorf("only %v were tried", methods)
	}
}

// The nodes with fewer ADMs come first, so a clique on those is the hardest case.
func TestCliquesOnTheLightNodes(t *testing.T) {
	for degree := 1; degree <= 24; degree++ {
		demands, err := grooming.Listed(slices.Collect(grooming.AllToAll(grooming.Uni, 1, degree+1).Pairs()))
		if err != nil {
			t.Fatal(err)
		}
		for capacity := 1; capacity <= 40; capacity++ {
			served(t, placed(t, Problem{Nodes: 400, Capacity: capacity, Degree: degree}), grooming.Instance{Nodes: 400, Demands: demands})
		}
	}
}

func TestEveryConnectedCubicGraph(t *testing.T) {
	folder := os.Getenv("GROOMBOOK_REFERENCE_DATA")
	if folder == "" {
		t.Skip("GROOMBOOK_REFERENCE_DATA is not set")
	}
	total, withoutMatching := 0, 0
	for nodes := 4; nodes <= 16; nodes += 2 {
		data, err := os.ReadFile(filepath.Join(folder, "cubic", fmt.Sprintf("cubic-connected-%02d.g6", nodes)))
		if err != nil {
			t.Fatal(err)
		}
		var placements []Placement
		for _, capacity := range []int{1, 2, 3, 4, 5, 8, 12} {
			placements = append(placements, placed(t, Problem{Nodes: nodes, Capacity: capacity, Degree: 3}))
		}
		bridgeless := placed(t, Problem{Nodes: nodes, Capacity: 3, Degree: 3, Bridgeless: true})
		for line := range bytes.Lines(data) {
			in := graph6(t, string(line))
			total++
			for _, p := range placements {
				if most := served(t, p, in); p.Capacity >= 4 && most > 2 {
					t.Fatalf("%s at C=%d: %d ADMs at a node", line, p.Capacity, most)
				}
			}
			if g := newGraph(in); g.bridge() < 0 {
				served(t, bridgeless, in)
			} else if alongMatching(g) == nil {
				withoutMatching++
			}
		}
	}
	if total != 4681 || withoutMatching != 1 {
		t.Errorf("%d graphs, %d of them without a perfect matching", total, withoutMatching)
	}
}

// twoADMsSuffice tries every partition into parts of at most three edges.
// Parts may as well be connected, so at each node some two edges share one.
func twoADMsSuffice(g *graph) bool {
	var choose func(v int32, p *partition) bool
	choose = func(v int32, p *partition) bool {
		if v == g.nodes() {
			return true
		}
		for i, arc := range g.leaving(v) {
			next := &partition{graph: g, merged: slices.Clone(p.merged), size: slices.Clone(p.size)}
			a, b := rootOf(next.merged, arc/2), rootOf(next.merged, g.leaving(v)[(i+1)%3]/2)
			if a != b {
				next.merge(a, b)
			}
			if next.size[a] <= 3 && choose(v+1, next) {
				return true
			}
		}
		return false
	}
	return choose(0, inOrder(g, 1))
}

func TestProposition42AndConjecture51(t *testing.T) {
	in := graph6(t, counterexample)
	if in.Nodes != counterexampleNodes || twoADMsSuffice(newGraph(in)) || !twoADMsSuffice(newGraph(graph6(t, unmatched))) {
		t.Error("the graph on 22 nodes should need three ADMs somewhere at C=3, and the one on 16 should not")
	}
	for capacity, want := range map[int]int{3: 3, 4: 2} {
		if most := served(t, placed(t, Problem{Nodes: 22, Capacity: capacity, Degree: 3}), in); most != want {
			t.Errorf("C=%d: %d ADMs at a node, want %d", capacity, most, want)
		}
	}
}

func hasPerfectMatching(g *graph, left uint) bool {
	for v := range g.nodes() {
		if left>>v&1 == 1 {
			return slices.ContainsFunc(g.leaving(v), func(arc int32) bool {
				return left>>g.head(arc)&1 == 1 && hasPerfectMatching(g, left&^(1<<v|1<<g.head(arc)))
			})
		}
	}
	return true
}

func TestMatchingsAndBridgesAgainstBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 0))
	for range 3000 {
		nodes := 2 + 2*random.IntN(8)
		var ends []int32
		for range nodes + random.IntN(nodes) {
			u := random.IntN(nodes)
			ends = append(ends, int32(u), int32((u+1+random.IntN(nodes-1))%nodes))
		}
		g := graphOf(nodes, ends)
		mate := perfectMatching(g)
		if (mate != nil) != hasPerfectMatching(g, 1<<nodes-1) {
			t.Fatalf("%v: got %v", ends, mate)
		}
		for v, w := range mate {
			if mate[w] != int32(v) || !slices.ContainsFunc(g.leaving(w), func(arc int32) bool { return g.head(arc) == int32(v) }) {
				t.Fatalf("%v: %v is no matching", ends, mate)
			}
		}
		var bridges []int32
		for e := range g.edges() {
			forest := inOrder(graphOf(1, make([]int32, 2*nodes)), 1).merged
			for other := range g.edges() {
				if other != e {
					forest[rootOf(forest, ends[2*other])] = rootOf(forest, ends[2*other+1])
				}
			}
			if rootOf(forest, ends[2*e]) != rootOf(forest, ends[2*e+1]) {
				bridges = append(bridges, e)
			}
		}
		if got := g.bridge(); (got >= 0 || bridges != nil) && !slices.Contains(bridges, got) {
			t.Fatalf("%v: got edge %d, want one of %v", ends, got, bridges)
		}
	}
}

func TestTenThousandNodes(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 0))
	for _, problem := range []Problem{{Nodes: 10_000, Capacity: 3, Degree: 3}, {Nodes: 10_000, Capacity: 4, Degree: 3}, {Nodes: 10_000, Capacity: 4, Degree: 11}} {
		_, upper := problem.PerNodeRange()
		if most := served(t, placed(t, problem), randomGraph(t, random, problem, problem.Nodes)); most > upper {
			t.Errorf("%+v: %d ADMs at a node", problem, most)
		}
	}
}

func TestGraphsOutsideTheProblem(t *testing.T) {
	demands, err := grooming.Listed([]grooming.Demand{{U: 0, V: 1, Units: 2}, {U: 1, V: 2, Units: 1}})
	if err != nil {
		t.Fatal(err)
	}
	in := grooming.Instance{Nodes: 3, Demands: demands, Labels: []string{"a", "hub", "c"}}
	for problem, want := range map[Problem]string{
		{Nodes: 3, Capacity: 3, Degree: 2, Repeats: true}:                   "node hub has 3 requests",
		{Nodes: 3, Capacity: 3, Degree: 3}:                                  "a and hub ask for 2 units",
		{Nodes: 3, Capacity: 3, Degree: 3, Repeats: true, Bridgeless: true}: "between hub and c is a bridge",
		{Nodes: 4, Capacity: 3, Degree: 3}:                                  "on 3 nodes",
	} {
		_, _, err := placed(t, problem).Serve(in)
		if outside, ok := errors.AsType[*OutsideError](err); !ok || !strings.Contains(outside.Reason, want) {
			t.Errorf("%+v: got %v", problem, err)
		}
	}
}
