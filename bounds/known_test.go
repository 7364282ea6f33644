package bounds

import (
	"testing"

	"github.com/groombook/groombook/grooming"
)

// expectNoBoundAbove checks every bound, in the instance's model and in each
// model to which its solutions carry over.
func expectNoBoundAbove(t *testing.T, in grooming.Instance, adms int64) {
	t.Helper()
	for _, model := range grooming.Models() {
		if !in.Model.Within(model) {
			continue
		}
		wider := in
		wider.Model = model
		results := All(wider)
		if len(results) == 0 {
			t.Errorf("no bound holds for %s, C=%d, N=%d", model, in.Capacity, in.Nodes)
		}
		for _, r := range results {
			if r.ADMs > adms {
				t.Errorf("%s, C=%d, N=%d has a solution with %d ADMs, but %s gives %d", model, in.Capacity, in.Nodes, adms, r.Bound.Name, r.ADMs)
			}
		}
	}
}

func TestNoBoundExceedsAKnownSolution(t *testing.T) {
	for _, row := range []struct {
		model    grooming.Model
		capacity int
		adms     []int64 // of all-to-all solutions found by search, from N = 3; most are optimal
	}{
		{grooming.Bi, 1, []int64{3, 8, 10, 18, 21, 32, 36, 50, 55, 72, 78, 98, 105, 128}},
		{grooming.Bi, 2, []int64{3, 6, 8, 12, 15, 22, 26, 33, 40, 48, 56, 65, 74, 86}},
		{grooming.Bi, 3, []int64{3, 4, 5, 10, 12, 16, 21, 27, 31, 36, 39, 51, 57, 64}},
		{grooming.Bi, 4, []int64{3, 4, 5, 9, 12, 16, 18, 23, 27, 33, 38, 42, 49, 58}},
		{grooming.Bi, 5, []int64{3, 4, 5, 6, 10, 14, 16, 20, 22, 29, 35, 40, 44, 50}},
		{grooming.Bi, 6, []int64{3, 4, 5, 6, 7, 13, 15, 20, 22, 26, 31, 37, 41, 47}},
		{grooming.Path, 1, []int64{5, 10, 16, 24, 33, 44, 56, 70, 85, 102}},
		{grooming.Path, 2, []int64{3, 7, 10, 16, 20, 28, 34, 45, 52, 64}},
		{grooming.Uni, 2, []int64{5, 9, 15, 23, 32, 42, 54, 68, 83, 99, 117, 137, 158, 180}},
		{grooming.Uni, 3, []int64{3, 7, 12, 17, 21, 31, 36, 48, 57, 69, 78, 95, 105, 124}},
		{grooming.Uni, 4, []int64{3, 7, 10, 15, 21, 28, 36, 45, 55, 66, 78, 91, 105, 120}},
		{grooming.Uni, 5, []int64{3, 6, 9, 12, 19, 24, 30, 36, 44, 54, 63, 74, 84, 96}},
		{grooming.Uni, 6, []int64{3, 4, 9, 12, 17, 22, 27, 34, 41, 48, 52, 66, 74, 80}},
		{grooming.Uni, 7, []int64{3, 4, 8, 12, 15, 20, 27, 32, 39, 46, 52, 65, 74, 80}},
		{grooming.Uni, 8, []int64{3, 4, 8, 11, 14, 19, 25, 30, 35, 44, 50, 58, 68, 75}},
		{grooming.Uni, 9, []int64{3, 4, 7, 10, 14, 18, 22, 28, 33, 41, 47, 55, 63, 70}},
		{grooming.Uni, 12, []int64{3, 4, 5, 9, 12, 16, 18, 24, 30, 35, 39, 47, 55, 60}},
		{grooming.Uni, 16, []int64{3, 4, 5, 6, 11, 14, 18, 20, 26, 32, 36, 41, 46, 54}},
		{grooming.Uni, 48, []int64{3, 4, 5, 6, 7, 8, 9, 10, 16, 19, 22, 24, 30, 32}},
		{grooming.Uni, 64, []int64{3, 4, 5, 6, 7, 8, 9, 10, 11, 15, 19, 22, 25, 28}},
	} {
		for i, adms := range row.adms {
			expectNoBoundAbove(t, grooming.AllToAll(row.model, row.capacity, i+3), adms)
		}
	}
}

func TestNoBoundExceedsAnOptimumWithFreeRouting(t *testing.T) {
	optima := map[int][][]int64{ // by N, then C from 1, then units from 1
		3:  {{3, 6, 9, 12}, {3, 3, 6, 6}, {3, 3, 3, 6}, {3, 3, 3, 3}},
		4:  {{8, 12, 20, 24}, {6, 8, 12, 12}, {4, 6, 8, 9}, {4, 4, 8, 8}},
		5:  {{10, 20}, {8, 10}, {5, 10}, {5, 8}},
		6:  {{18}, {12}, {10}, {9}},
		7:  {{21}},
		15: {{105}},
	}
	for nodes, byCapacity := range optima {
		for i, byUnits := range byCapacity {
			for j, adms := range byUnits {
				expectNoBoundAbove(t, grooming.Instance{Model: grooming.Free, Nodes: nodes, Capacity: i + 1, Demands: grooming.Uniform(j + 1)}, adms)
			}
		}
	}
}
