package bounds

import (
	"math/big"
	"testing"

	"github.com/groombook/groombook/grooming"
)

// paperBound returns the named bound for all-to-all traffic, or -1 where it does not hold.
func paperBound(name string, model grooming.Model, capacity, nodes int) int64 {
	in := grooming.AllToAll(model, capacity, nodes)
	for _, b := range List() {
		if b.Name != name || !model.Within(b.Model) {
			continue
		}
		if adms, ok := b.Value(in); ok {
			return adms
		}
	}
	return -1
}

func TestUniRhoIsTheDensestGraph(t *testing.T) {
	for capacity := 1; capacity <= 2000; capacity++ {
		want := new(big.Rat)
		for v := 2; v < 70; v++ {
			if density := big.NewRat(int64(min(capacity, v*(v-1)/2)), int64(v)); density.Cmp(want) > 0 {
				want = density
			}
		}
		got := UniRho(capacity)
		if got.Cmp(want) != 0 {
			t.Fatalf("UniRho(%d) = %v, want %v", capacity, got, want)
		}
		if new(big.Rat).Mul(got, got).Cmp(big.NewRat(int64(capacity), 2)) > 0 {
			t.Fatalf("UniRho(%d) = %v breaks Corollary 4", capacity, got)
		}
	}
}

func TestUniRhoMatchesTable1(t *testing.T) {
	printed := map[int]string{8: "8/5", 9: "9/5", 12: "2", 15: "5/2", 16: "5/2", 28: "7/2", 32: "32/9", 48: "9/2", 64: "16/3", 192: "19/2"}
	for capacity, want := range printed {
		if got := UniRho(capacity).RatString(); got != want {
			t.Errorf("UniRho(%d) = %s, want %s", capacity, got, want)
		}
	}
}

func TestUnidirectionalBoundsRoundUpExactly(t *testing.T) {
	for _, c := range []struct {
		capacity, nodes int
		density, root   int64
	}{{3, 7, 21, 18}, {16, 17, 55, 49}, {8, 16, 75, 60}, {2, 4, 9, 6}, {5, 1, 0, 0}, {grooming.MaxUnits, 5000, 559, 559}} {
		density := paperBound("uni-density", grooming.Uni, c.capacity, c.nodes)
		root := paperBound("uni-square-root", grooming.Uni, c.capacity, c.nodes)
		if density != c.density || root != c.root {
			t.Errorf("C=%d, N=%d: got %d and %d, want %d and %d", c.capacity, c.nodes, density, root, c.density, c.root)
		}
	}
}
