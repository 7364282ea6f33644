package grooming

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func listed(t testing.TB, demands ...Demand) Demands {
	t.Helper()
	d, err := Listed(demands)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// randomInstance reaches every width of counter, both layouts of a ledger, and the rings on either
// side of each limit of the ring table.
func randomInstance(t testing.TB, random *rand.Rand) Instance {
	in := Instance{Model: pick(random, Models()...), Nodes: 2 + random.IntN(20), Capacity: MaxUnits}
	most := pick(random, 1, 1, 2, 3, 4, 15, 16, 255, 256, 65535, 65536, MaxUnits/64)
	if random.IntN(3) == 0 {
		in.Demands = Uniform(most)
		return in
	}
	if random.IntN(3) == 0 {
		in.Nodes = pick(random, 63, 64, 65, 128, 129, 300, 300, smallRing-1, smallRing, smallRing+1)
	}
	nodes := make([]int, 2+random.IntN(20))
	for i := range nodes {
		nodes[i] = pick(random, random.IntN(in.Nodes), random.IntN(in.Nodes), in.Nodes-1-i%2, i%2, in.Nodes/2)
	}
	units := map[[2]int]int{}
	for range random.IntN(60) {
		if u, v := pick(random, nodes...), pick(random, nodes...); u != v {
			units[[2]int{min(u, v), max(u, v)}] = pick(random, most, 1+random.IntN(most))
		}
	}
	var demands []Demand
	for pair, amount := range units {
		demands = append(demands, Demand{pair[0], pair[1], amount})
	}
	in.Demands = listed(t, demands...)
	return in
}

// randomSolution is valid, with some demands split, and a capacity that its highest load just meets.
func randomSolution(t testing.TB, random *rand.Rand) *Solution {
	s := NewSolution(randomInstance(t, random))
	var pieces []Demand
	for d := range s.Instance.Pairs() {
		if part := random.IntN(d.Units); part > 0 && random.IntN(2) == 0 {
			pieces, d.Units = append(pieces, Demand{d.V, d.U, part}), d.Units-part
		}
		pieces = append(pieces, pick(random, d, Demand{d.V, d.U, d.Units}))
	}
	random.Shuffle(len(pieces), func(i, j int) { pieces[i], pieces[j] = pieces[j], pieces[i] })
	for wavelength := range slices.Chunk(pieces, 1+random.IntN(40)) {
		s.EndWavelength() // the last one stays open
		for _, d := range wavelength {
			s.Add(d.U, d.V, d.Units)
		}
	}
	summary, _ := plainLoad(s)
	s.Instance.Capacity = max(summary.PeakLoad, 1)
	return s
}

// damage changes a solution with routes in one way, which most often makes it invalid.
func damage(s *Solution, random *rand.Rand) {
	in := &s.Instance
	r, other := &s.routes[random.IntN(len(s.routes))], &s.routes[random.IntN(len(s.routes))]
	outside := pick(random, -1, int32(in.Nodes), smallRing+r.From, math.MaxInt32, math.MinInt32)
	pick(random,
		func() { r.From = outside },
		func() { r.To = outside },
		func() { r.To = r.From },
		func() { r.To = int32(random.IntN(in.Nodes)) },
		func() { r.From, r.To = r.To, r.From },
		func() { r.From, r.To = other.To, other.From },
		func() { r.Units = pick(random, 0, -1, -r.Units, math.MinInt32) },
		func() { r.Units += 1 << random.IntN(31) },
		func() { r.Units, other.Units = r.Units+1, other.Units-1 },
		func() { *r, *other = *other, *r },
		func() { s.routes = append(s.routes, *r) },
		func() { s.routes = s.routes[:max(len(s.routes)-1, s.start(len(s.ends)), 1)] },
		func() { s.ends = s.ends[:len(s.ends)/2] },
		func() { s.ends = slices.Insert(s.ends, 0, 0) }, // an empty wavelength, as a file may have
		func() { in.Capacity = max(in.Capacity-1, 1) },
		func() { in.MaxRingNodes = 2 + random.IntN(12) },
		func() { in.MaxWavelengths = max(s.Wavelengths()-random.IntN(2), 1) },
	)()
}
