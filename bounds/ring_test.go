package bounds

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/groombook/groombook/grooming"
)

// ringValues returns the free-ring bounds that hold, by name.
func ringValues(in grooming.Instance) map[string]int64 {
	values := map[string]int64{}
	for _, b := range ring {
		if value, ok := b.Value(in); ok {
			values[b.Name] = value
		}
	}
	return values
}

func uniformRing(nodes, capacity, units int) grooming.Instance {
	return grooming.Instance{Model: grooming.Free, Nodes: nodes, Capacity: capacity, Demands: grooming.Uniform(units)}
}

func listedRing(t *testing.T, nodes, capacity int, list []grooming.Demand) grooming.Instance {
	t.Helper()
	demands, err := grooming.Listed(list)
	if err != nil {
		t.Fatal(err)
	}
	return grooming.Instance{Model: grooming.Free, Nodes: nodes, Capacity: capacity, Demands: demands}
}

func TestRingBoundsOnThePapersExamples(t *testing.T) {
	for _, c := range []struct {
		bound                  string
		nodes, capacity, units int
		want                   int64
	}{
		{"add-drop", 15, 1, 1, 105},
		{"add-drop", 21, 10, 1, 21},
		{"lp", 4, 4, 1, 2},
		{"remainders", 2, 1, 2, 2}, // no remainder is taken
		{"remainders", 21, 10, 1, 39},
		{"bandwidth", 9, 2, 1, 10}, // exactly 80/8
		{"bandwidth", 61, 30, 1, 121},
		{"quasi-uniform", 61, 30, 1, 121},
		{"ring-density", 5, 2, 1, 7},
	} {
		if got := ringValues(uniformRing(c.nodes, c.capacity, c.units))[c.bound]; got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}

func TestRingBoundsStayBelowTheExactOptima(t *testing.T) {
	// By nodes, then capacity from 1, then units from 1.
	optima := map[int][][]int64{
		3: {{3, 6, 9, 12}, {3, 3, 6, 6}, {3, 3, 3, 6}, {3, 3, 3, 3}},
		4: {{8, 12, 20, 24}, {6, 8, 12, 12}, {4, 6, 8, 9}, {4, 4, 8, 8}},
		5: {{10, 20}, {8, 10}, {5, 10}, {5, 8}},
		6: {{18}, {12}, {10}, {9}},
		7: {{21}},
	}
	for nodes, byCapacity := range optima {
		for c, byUnits := range byCapacity {
			for d, optimum := range byUnits {
				if best := Best(uniformRing(nodes, c+1, d+1)); best.ADMs > optimum {
					t.Errorf("N=%d C=%d d=%d: %s gives %d, above the optimum %d", nodes, c+1, d+1, best.Bound.Name, best.ADMs, optimum)
				}
			}
		}
	}
}

// remaindersBySorting follows the wording of Proposition 3.
func remaindersBySorting(in grooming.Instance) (adms int64) {
	var remainders []int
	missing := 0
	for d := range in.Pairs() {
		adms += int64(d.Units / in.Capacity)
		remainders, missing = append(remainders, d.Units%in.Capacity), missing+2*(d.Units%in.Capacity)
	}
	slices.Sort(remainders)
	for i := len(remainders) - 1; missing > 0; i-- {
		adms, missing = adms+1, missing-remainders[i]-in.Capacity
	}
	return adms
}

func TestRemaindersAgreeWithSorting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 2000 {
		capacity := 1 + random.IntN(1<<random.IntN(29))
		units := 1 + random.IntN(3*capacity)
		var list []grooming.Demand
		for v := range 1 + random.IntN(30) {
			list = append(list, grooming.Demand{U: v, V: v + 1, Units: max(0, units-random.IntN(1<<random.IntN(20)))})
		}
		for _, in := range []grooming.Instance{listedRing(t, 31, capacity, list), uniformRing(len(list), capacity, units)} {
			if got, want := byRemainders(in), remaindersBySorting(in); got != want {
				t.Fatalf("C=%d, %v: got %d, want %d", capacity, slices.Collect(in.Pairs()), got, want)
			}
		}
	}
}

func TestUniformBoundsNeedTheirTraffic(t *testing.T) {
	path := []grooming.Demand{{U: 0, V: 1, Units: 9}, {U: 1, V: 2, Units: 4}}
	values := ringValues(listedRing(t, 3, 2, path))
	if _, holds := values["quasi-uniform"]; holds || values["add-drop"] != 3+4+1 {
		t.Errorf("with a pair missing: %v", values)
	}
	values = ringValues(listedRing(t, 3, 2, append(path, grooming.Demand{U: 0, V: 2, Units: 100})))
	if _, holds := values["bandwidth"]; holds || values["quasi-uniform"] != 2 {
		t.Errorf("with unequal demands: %v", values)
	}
}

func TestBandwidthDoesNotOverflow(t *testing.T) {
	got := byBandwidth(uniformRing(5000, grooming.MaxUnits, grooming.MaxUnits), grooming.MaxUnits)
	if want := int64(math.Ceil((5000*5000 - 1) / math.Sqrt(32))); got != want {
		t.Errorf("got %d, want %d", got, want)
	}
}
