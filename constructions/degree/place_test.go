package degree

import (
	"slices"
	"testing"
)

func placed(t testing.TB, p Problem) Placement {
	t.Helper()
	placement, err := Place(t.Context(), p)
	if err != nil {
		t.Fatalf("%+v: %v", p, err)
	}
	var total int64
	for _, adms := range placement.PerNode {
		total += int64(adms)
	}
	if total != placement.ADMs || placement.LowerBound > total {
		t.Fatalf("%+v: %d ADMs, %d by node, lower bound %d (%s)", p, placement.ADMs, total, placement.LowerBound, placement.Bound)
	}
	return placement
}

// The values were found by exhaustive search over graphs and placements.
func TestExactValuesAreBracketed(t *testing.T) {
	for _, c := range []struct {
		degree, nodes int
		byCapacity    []int64
	}{
		{3, 4, []int64{12, 9, 7, 7, 6, 4, 4, 4, 4, 4, 4, 4}},
		{3, 5, []int64{15, 12, 10, 9, 8, 8, 5, 5, 5, 5, 5, 5}},
		{3, 6, []int64{18, 15, 12, 11, 10, 10, 9, 9, 6, 6, 6, 6}},
		{3, 7, []int64{21, 18, 14, 13, 12, 12, 11, 11, 10, 7, 7, 7}},
		{3, 8, []int64{24, 21, 16, 15, 14, 14, 13, 13, 12, 12, 11, 8}},
		{3, 9, []int64{27, 24, 18, 17, 16, 16, 15, 15, 14, 14, 13, 13}},
		{4, 5, []int64{20, 15, 12, 10, 9, 9, 8, 8}},
		{4, 6, []int64{24, 18, 15, 12, 12, 11, 10, 10}},
		{4, 7, []int64{28, 21, 18, 14, 14, 13, 12, 12}},
	} {
		for i, exact := range c.byCapacity {
			p := placed(t, Problem{Nodes: c.nodes, Capacity: i + 1, Degree: c.degree})
			if p.LowerBound > exact || p.ADMs < exact || c.degree == 3 && i < 2 && !p.Optimal() {
				t.Errorf("%+v: %d (%s) to %d, exactly %d", p.Problem, p.LowerBound, p.Bound, p.ADMs, exact)
			}
		}
	}
	for nodes, exact := range map[int]int64{4: 7, 6: 12, 8: 16, 10: 20} {
		if p := placed(t, Problem{Nodes: nodes, Capacity: 3, Degree: 3, Bridgeless: true}); p.LowerBound > exact || p.ADMs != exact {
			t.Errorf("%+v: %d to %d, exactly %d", p.Problem, p.LowerBound, p.ADMs, exact)
		}
	}
}

func TestLemma21AndProposition31(t *testing.T) {
	for n := 2; n <= 16; n++ {
		for c := 1; c <= 18; c++ {
			two := 2*n - (c - 1)
			if n < max(3, c+1) {
				two = n
			}
			for problem, want := range map[Problem]int{
				{Nodes: n, Capacity: c, Degree: 1}:         n,
				{Nodes: n, Capacity: c, Degree: 2}:         two,
				{Nodes: n, Capacity: 1, Degree: c}:         n * min(c, n-1),
				{Nodes: n, Capacity: n * c / 2, Degree: c}: n,
			} {
				if p := placed(t, problem); p.ADMs != int64(want) || !p.Optimal() {
					t.Errorf("%+v: %d to %d, want %d", problem, p.LowerBound, p.ADMs, want)
				}
			}
		}
	}
	if p := placed(t, Problem{Nodes: 1, Capacity: 3, Degree: 3}); p.ADMs != 0 {
		t.Errorf("one node needs %d ADMs", p.ADMs)
	}
}

func TestTableOfM(t *testing.T) {
	for capacity, row := range map[int][]int{
		1: {1, 2, 3, 4, 5, 6, 7, 8}, 2: {1, 2, 3, 3, 4, 5, 6, 6}, 3: {1, 2, 3, 3, 4, 4, 5, 6}, 4: {1, 2, 2, 3, 4, 4, 5, 5},
		5: {1, 2, 2, 3, -3, 4, 5, 5}, 6: {1, 2, 2, 3, -3, 4, 5, 5}, 7: {1, 2, 2, 3, 3, 4, -4, 5}, 10: {1, 2, 2, 3, 3, 4, 4, 5},
	} {
		for i, m := range row {
			want := [2]int{m, m}
			if m < 0 { // an open cell, with its lower end
				want = [2]int{-m, 1 - m}
			}
			if lower, upper := PerNodeRange(capacity, i+1); [2]int{lower, upper} != want {
				t.Errorf("M(%d,%d) is %d to %d, want %v", capacity, i+1, lower, upper, want)
			}
		}
	}
}

func TestLargeRingsStayWithinM(t *testing.T) {
	for c := 1; c <= 30; c++ {
		for d := 1; d <= 30; d++ {
			lower, upper := PerNodeRange(c, d)
			if most := slices.Max(placed(t, Problem{Nodes: 2000, Capacity: c, Degree: d}).PerNode); most != upper || upper-lower > 1 || upper < lower {
				t.Errorf("C=%d, D=%d: %d at a node, M is %d to %d", c, d, most, lower, upper)
			}
		}
	}
	if p := placed(t, Problem{Nodes: 1000, Capacity: 3, Degree: 3}); p.LowerBound != 3000-21-1 {
		t.Errorf("Proposition 4.2 should leave at most 21 nodes below three ADMs, one of them with one; the bound is %d", p.LowerBound)
	}
}

func TestInverseQuestionsAgreeWithPlace(t *testing.T) {
	const nodes = 400 // too many for allToAll, whose cost need not fall with C
	cost := func(capacity, degree int) int64 {
		return placed(t, Problem{Nodes: nodes, Capacity: capacity, Degree: degree}).ADMs
	}
	for _, budget := range []int64{400, 790, 799, 800, 1199, 1200, 3000} {
		for given := 2; given <= 9; given++ {
			d, err := LargestDegree(t.Context(), Problem{Nodes: nodes, Capacity: given}, budget)
			if err != nil || cost(given, d.Value) > budget || cost(given, d.Value+1) <= budget || d.Limit < d.Value {
				t.Errorf("budget %d, C=%d: %+v, %v", budget, given, d, err)
			}
			c, err := LeastCapacity(t.Context(), Problem{Nodes: nodes, Degree: given}, budget)
			if err != nil || cost(c.Value, given) > budget || c.Value > 1 && cost(c.Value-1, given) <= budget || c.Limit > c.Value {
				t.Errorf("budget %d, D=%d: %+v, %v", budget, given, c, err)
			}
		}
	}
	if c, err := LeastCapacity(t.Context(), Problem{Nodes: nodes, Degree: 3}, 800); err != nil || c != (Answer{4, 4}) {
		t.Errorf("two ADMs a node at degree 3: %+v, %v", c, err)
	}
	if d, err := LargestDegree(t.Context(), Problem{Nodes: nodes, Capacity: 4}, nodes-1); err != nil || d != (Answer{}) {
		t.Errorf("fewer ADMs than nodes: %+v, %v", d, err)
	}
}

func TestBadProblems(t *testing.T) {
	for _, p := range []Problem{
		{Capacity: 1, Degree: 1}, {Nodes: 5, Degree: 1}, {Nodes: 5, Capacity: 1}, {Nodes: 5, Capacity: 1, Degree: MaxDegree + 1},
		{Nodes: 5, Capacity: 4, Degree: 3, Bridgeless: true},
	} {
		if _, err := Place(t.Context(), p); err == nil {
			t.Errorf("%+v is accepted", p)
		}
	}
}
