package constructions_test

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/groombook/groombook/bounds"
	"github.com/groombook/groombook/constructions"
	"github.com/groombook/groombook/grooming"
)

// solve verifies the result again, against the instance that was asked for.
func solve(t *testing.T, in grooming.Instance, method string, effort float64) constructions.Result {
	t.Helper()
	r, err := constructions.Solve(t.Context(), in, method, constructions.Options{Effort: effort, Seed: 1})
	if err != nil {
		t.Fatalf("%s on %s: %v", method, describe(in), err)
	}
	expectSound(t, in, method, r)
	return r
}

func expectSound(t *testing.T, in grooming.Instance, method string, r constructions.Result) {
	t.Helper()
	s := *r.Solution
	s.Instance = in
	if summary, err := grooming.Verify(&s); err != nil || summary != r.Summary {
		t.Errorf("%s on %s reports %+v, and the verifier %+v, %v", method, describe(in), r.Summary, summary, err)
	}
	if r.LowerBound > int64(r.ADMs) || r.Optimal != (r.LowerBound == int64(r.ADMs)) || len(r.Steps) == 0 {
		t.Errorf("%s on %s: %d ADMs, bound %d, optimal %v, steps %q", method, describe(in), r.ADMs, r.LowerBound, r.Optimal, r.Steps)
	}
}

func randomTraffic(t *testing.T, model grooming.Model, capacity, nodes, percent, mostUnits int) grooming.Instance {
	random := rand.New(rand.NewPCG(uint64(nodes), uint64(percent)))
	var demands []grooming.Demand
	for v := range nodes {
		for u := range v {
			if random.IntN(100) < percent {
				demands = append(demands, grooming.Demand{U: u, V: v, Units: 1 + random.IntN(mostUnits)})
			}
		}
	}
	return grooming.Instance{Model: model, Capacity: capacity, Nodes: nodes, Demands: listed(t, demands)}
}

func contractGrid(t *testing.T, model grooming.Model) []grooming.Instance {
	var all []grooming.Instance
	for _, capacity := range []int{1, 2, 3, 4, 6, 10, 12, 16, 33, 1000} {
		for _, nodes := range []int{2, 3, 7, 8, 12, 13, 18, 25, 32} {
			all = append(all, grooming.AllToAll(model, capacity, nodes))
		}
		all = append(all,
			grooming.Instance{Model: model, Capacity: capacity, Nodes: 11, Demands: grooming.Uniform(3)},
			grooming.Instance{Model: model, Capacity: capacity, Nodes: 5, Demands: listed(t, nil)},
			randomTraffic(t, model, capacity, 20, 60, 1), randomTraffic(t, model, capacity, 40, 4, 40))
	}
	return all
}

// TestContract holds every method to the same promises. Each family's own tests check its cost formulas.
func TestContract(t *testing.T) {
	served := map[string]int{}
	for _, model := range grooming.Models() {
		for _, in := range contractGrid(t, model) {
			costs := map[string]int{}
			for _, m := range constructions.Methods() {
				r, err := constructions.Solve(t.Context(), in, m.Name, constructions.Options{Effort: 0.0004, Seed: 3})
				if refusal, ok := errors.AsType[*constructions.NotApplicableError](err); ok && refusal.Reason != "" {
					continue
				} else if err != nil {
					t.Fatalf("%s on %s: %v", m.Name, describe(in), err)
				}
				expectSound(t, in, m.Name, r)
				costs[m.Name] = r.ADMs
				served[m.Name]++
			}
			for name, adms := range costs {
				if m, _ := constructions.Lookup(name); !m.Searches && costs["best"] > adms {
					t.Errorf("%s: best costs %d, and %s only %d", describe(in), costs["best"], name, adms)
				}
			}
			for _, r := range bounds.All(in) {
				if r.ADMs > int64(costs["best"]) {
					t.Errorf("%s: %s gives %d, above a solution with %d", describe(in), r.Bound.Name, r.ADMs, costs["best"])
				}
			}
		}
	}
	for _, m := range constructions.Methods() {
		if served[m.Name] == 0 {
			t.Errorf("%s served no instance of the grid", m.Name)
		}
	}
}

func TestBadRequestsAreRefused(t *testing.T) {
	in := grooming.AllToAll(grooming.Uni, 4, 8)
	for _, c := range []struct {
		in           grooming.Instance
		method, want string
		options      constructions.Options
	}{
		{in: in, method: "bset", want: "use one of"},
		{in: in, method: "cycles", want: "it serves the model bi"},
		{in: grooming.AllToAll(grooming.Uni, 0, 8), method: "best", want: "C"},
		{in: in, method: "best", options: constructions.Options{Effort: -1}, want: "effort"},
		{in: in, method: "best", options: constructions.Options{Time: -1}, want: "time"},
	} {
		if _, err := constructions.Solve(t.Context(), c.in, c.method, c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s with %+v: got %v, want %q", c.method, c.options, err, c.want)
		}
	}
}

func TestLimitsAreObeyedOrRefused(t *testing.T) {
	for _, model := range grooming.Models() {
		in := grooming.AllToAll(model, 48, 24)
		in.MaxRingNodes = 6
		for _, method := range []string{"greedy", "search", "exact", "best"} {
			solve(t, in, method, 0.005)
		}
		in = grooming.AllToAll(model, 16, 14)
		in.MaxWavelengths = map[grooming.Model]int{grooming.Uni: 6, grooming.Bi: 2, grooming.Free: 2, grooming.Path: 4}[model]
		solve(t, in, "search", 0.01)
		in.MaxWavelengths--
		_, err := constructions.Solve(t.Context(), in, "best", constructions.DefaultOptions())
		if none, ok := errors.AsType[*constructions.NoSolutionError](err); !ok || !none.Proved {
			t.Errorf("%s: got %v, want a proof that there is no solution", describe(in), err)
		}
	}
}

func TestAConstructionThatBreaksALimitProvesNothing(t *testing.T) {
	in := grooming.AllToAll(grooming.Uni, 16, 16)
	in.MaxRingNodes = 7
	_, err := constructions.Solve(t.Context(), in, "bipartite", constructions.Options{})
	if none, ok := errors.AsType[*constructions.NoSolutionError](err); !ok || none.Proved || !strings.Contains(err.Error(), "none found") {
		t.Errorf("got %v, want none found", err)
	}
}
