package bounds

import (
	"math/big"
	"slices"
	"testing"

	"github.com/groombook/groombook/grooming"
)

func TestGammaAndRhoMatchTable1(t *testing.T) {
	printed := [][]int{ // C = 1..10 by p = 2..16
		{1, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16},
		{1, 3, 5, 7, 9, 10, 12, 13, 15, 16, 18, 19, 21, 22, 24},
		{1, 3, 6, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30, 32},
		{1, 3, 6, 10, 13, 16, 18, 21, 23, 25, 28, 30, 32, 35, 37},
		{1, 3, 6, 10, 15, 18, 21, 24, 26, 29, 32, 34, 37, 40, 42},
		{1, 3, 6, 10, 15, 21, 24, 27, 30, 33, 36, 39, 42, 45, 48},
		{1, 3, 6, 10, 15, 21, 25, 29, 32, 35, 39, 42, 45, 48, 52},
		{1, 3, 6, 10, 15, 21, 27, 31, 35, 38, 42, 45, 49, 52, 56},
		{1, 3, 6, 10, 15, 21, 28, 33, 37, 41, 45, 48, 52, 56, 60},
		{1, 3, 6, 10, 15, 21, 28, 36, 40, 44, 48, 52, 56, 60, 64},
	}
	for i, row := range printed {
		densest := new(big.Rat)
		for j, want := range row {
			if got := Gamma(i+1, j+2); got != want {
				t.Errorf("Gamma(%d, %d) = %d, want %d", i+1, j+2, got, want)
			}
			if density := big.NewRat(int64(want), int64(j+2)); density.Cmp(densest) > 0 {
				densest = density
			}
		}
		if got := BiRho(i + 1); got.Cmp(densest) != 0 {
			t.Errorf("BiRho(%d) = %v, want %v", i+1, got, densest)
		}
	}
}

// mostArcs tries each pair on a ring of p nodes both ways round, and left out.
func mostArcs(load []int, capacity, u, v int) int {
	p := len(load)
	if v == p {
		u, v = u+1, u+2
	}
	if v >= p {
		return 0
	}
	best := mostArcs(load, capacity, u, v+1)
	for _, arc := range [][2]int{{u, v}, {v, u + p}} {
		loaded := slices.Clone(load)
		for link := arc[0]; link < arc[1]; link++ {
			loaded[link%p]++
		}
		if slices.Max(loaded) <= capacity {
			best = max(best, 1+mostArcs(loaded, capacity, u, v+1))
		}
	}
	return best
}

func TestGammaIsTheExhaustiveMaximum(t *testing.T) {
	for capacity := 1; capacity <= 4; capacity++ {
		for p := 2; p <= 6; p++ {
			if got, want := Gamma(capacity, p), mostArcs(make([]int, p), capacity, 0, 1); got != want {
				t.Errorf("Gamma(%d, %d) = %d, want %d", capacity, p, got, want)
			}
		}
	}
}

func TestBiWavelengthsIsTheLeastPeakLoad(t *testing.T) {
	for n := 2; n <= 20; n++ {
		short, diameters := (n-1)/2, (1-n%2)*n/2
		least := n * n
		for turned := range 1 << diameters {
			load := make([]int, n)
			for i := range diameters {
				for step := range n / 2 {
					load[(i+(turned>>i&1)*n/2+step)%n]++
				}
			}
			least = min(least, short*(short+1)/2+slices.Max(load))
		}
		for capacity := 1; capacity <= 5; capacity++ {
			if got, want := BiWavelengths(capacity, n), (least+capacity-1)/capacity; got != want {
				t.Errorf("BiWavelengths(%d, %d) = %d, want %d", capacity, n, got, want)
			}
		}
	}
}

func TestBidirectionalClosedForms(t *testing.T) {
	want := [][]int64{ // C = 1..6 by N = 3..16: the best of the paper's closed forms
		{3, 8, 10, 18, 21, 32, 36, 50, 55, 72, 78, 98, 105, 128},
		{3, 5, 8, 11, 15, 20, 26, 32, 39, 47, 55, 64, 74, 84},
		{2, 4, 5, 9, 12, 16, 18, 25, 30, 36, 39, 49, 55, 64},
		{2, 3, 5, 7, 10, 13, 16, 20, 25, 30, 35, 41, 47, 53},
		{2, 3, 4, 6, 9, 11, 14, 18, 22, 26, 31, 36, 41, 47},
		{1, 2, 4, 5, 7, 10, 12, 15, 19, 22, 26, 31, 35, 40},
	}
	for i, row := range want {
		for j, adms := range row {
			var got int64
			for _, b := range bidirectional {
				got = max(got, paperBound(b.Name, grooming.Bi, i+1, j+3))
			}
			if got != adms {
				t.Errorf("C=%d, N=%d: got %d, want %d", i+1, j+3, got, adms)
			}
		}
	}
}

func TestTheorem32StaysBelowTheorem31AndOutOfFreeRouting(t *testing.T) {
	for capacity := 1; capacity < 60; capacity++ {
		for n := 1; n < 60; n++ {
			if paperBound("bi-square-root", grooming.Bi, capacity, n) > paperBound("bi-density", grooming.Bi, capacity, n) {
				t.Fatalf("C=%d, N=%d: Theorem 3.2 is above Theorem 3.1", capacity, n)
			}
		}
	}
	if got := paperBound("bi-square-root", grooming.Bi, 2, 10); got != 23 { // √495
		t.Errorf("C=2, N=10: got %d, want 23", got)
	}
	if got := paperBound("bi-square-root", grooming.Free, 2, 10); got != -1 {
		t.Errorf("the bound was used for free routing, as %d", got)
	}
}

func TestClosedFormsNeedEveryPair(t *testing.T) {
	demands, err := grooming.Listed([]grooming.Demand{{U: 0, V: 1, Units: 6}})
	if err != nil {
		t.Fatal(err)
	}
	for capacity := 1; capacity <= 5; capacity++ {
		for _, b := range bidirectional {
			if adms, ok := b.Value(grooming.Instance{Model: grooming.Bi, Nodes: 20, Capacity: capacity, Demands: demands}); ok && adms > 1 {
				t.Errorf("%s gives %d for one pair at C=%d", b.Name, adms, capacity)
			}
		}
	}
}
