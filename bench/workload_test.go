package bench

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/groombook/groombook/grooming"
)

// The kinds of demands.
const (
	uniform = "uniform" // one unit between every two nodes
	listed  = "listed"  // 0 to 3 units, at random
	sparse  = "sparse"  // 1 to 3 units for one pair in a hundred
)

// The orders in which a solution lists its routes.
const (
	regular   = "regular"   // as a construction lays them out
	shuffled  = "shuffled"  // the same wavelengths, each shuffled, in random order
	scattered = "scattered" // routes dealt to wavelengths at random, so that few share a node
)

// A workload describes a valid solution that is quick to make at any size.
type workload struct {
	model          grooming.Model
	demands, order string
	nodes          int // a multiple of 2*groupSize
}

// groupSize gives blocks of 16 routes, the usual grooming ratio.
const groupSize = 4

func (w workload) String() string {
	return fmt.Sprintf("model=%s/demands=%s/order=%s/N=%d", w.model, w.demands, w.order, w.nodes)
}

// units is the demand of a pair, from a hash of its nodes.
func (w workload) units(u, v int) int {
	if w.demands == uniform {
		return 1
	}
	hash := rand.NewPCG(uint64(min(u, v)), uint64(max(u, v))).Uint64()
	if w.demands == listed {
		return int(hash % 4)
	}
	if hash%100 != 0 {
		return 0
	}
	return 1 + int(hash/100%3)
}

func (w workload) instance() (grooming.Instance, error) {
	in := grooming.AllToAll(w.model, groupSize*groupSize, w.nodes)
	if w.demands == uniform {
		return in, nil
	}
	demands := make([]grooming.Demand, 0, in.PairCount())
	for d := range in.Pairs() {
		if d.Units = w.units(d.U, d.V); d.Units > 0 {
			demands = append(demands, d)
		}
	}
	var err error
	in.Capacity *= 3
	in.Demands, err = grooming.Listed(demands)
	return in, err
}

func (w workload) build() (*grooming.Solution, error) { return new(workshop).build(w) }

// A workshop keeps what the next workload may share with the last: at N=4000, making a solution
// takes longer than measuring it.
type workshop struct {
	last     workload
	instance grooming.Instance
	blocks   *grooming.Solution
}

func (shop *workshop) build(w workload) (_ *grooming.Solution, err error) {
	if shop.last.nodes != w.nodes || shop.last.demands != w.demands {
		*shop = workshop{}
		if shop.instance, err = w.instance(); err != nil {
			return nil, err
		}
	}
	if shop.last.model != w.model {
		shop.instance.Model = w.model
		shop.blocks = w.blocks(shop.instance)
	}
	if shop.last = w; w.order == regular {
		return shop.blocks, nil
	}
	return w.shuffle(shop.blocks), nil
}

// blocks cuts the ring into groups, and joins every two groups by a block of routes. Blocks that
// follow one another along the ring share a wavelength, except in the model uni.
func (w workload) blocks(in grooming.Instance) *grooming.Solution {
	s := grooming.NewSolution(in)
	s.Grow(in.PairCount())
	join := func(from, to int) {
		for u := from * groupSize; u < (from+1)*groupSize; u++ {
			for v := to * groupSize; v < (to+1)*groupSize; v++ {
				if units := w.units(u, v); units > 0 && (from != to || u < v) {
					s.Add(u, v, units)
				}
			}
		}
	}
	groups := w.nodes / groupSize
	for group := range groups {
		join(group, group)
		s.EndWavelength()
	}
	for distance := 1; distance < groups; distance++ {
		for first := range min(distance, groups-distance) {
			for group := first; group+distance < groups; group += distance {
				if w.model == grooming.Free && 2*distance >= groups && first%2 == 1 {
					join(group+distance, group)
				} else {
					join(group, group+distance)
				}
				if w.model == grooming.Uni {
					s.EndWavelength()
				}
			}
			s.EndWavelength()
		}
	}
	return s
}

func (w workload) shuffle(s *grooming.Solution) *grooming.Solution {
	random := rand.New(rand.NewPCG(1, 2))
	shuffleRoutes := func(routes []grooming.Route) {
		random.Shuffle(len(routes), func(i, j int) { routes[i], routes[j] = routes[j], routes[i] })
	}
	out := grooming.NewSolution(s.Instance)
	out.Grow(len(s.Routes()))
	endsHaveNoOrder := w.model == grooming.Uni || w.model == grooming.Path
	add := func(wavelength []grooming.Route) {
		for _, r := range wavelength {
			ends, first := [2]int32{r.From, r.To}, uint64(0)
			if endsHaveNoOrder {
				first = random.Uint64() % 2
			}
			out.Add(int(ends[first]), int(ends[1-first]), int(r.Units))
		}
		out.EndWavelength()
	}
	if w.order == scattered {
		routes := slices.Clone(s.Routes())
		shuffleRoutes(routes)
		for wavelength := range slices.Chunk(routes, groupSize*groupSize) {
			add(wavelength)
		}
		return out
	}
	var routes []grooming.Route
	for _, i := range random.Perm(s.Wavelengths()) {
		routes = append(routes[:0], s.Wavelength(i)...)
		shuffleRoutes(routes)
		add(routes)
	}
	return out
}
