package anneal

import "github.com/groombook/groombook/constructions/internal/random"

// What the parts of a step count as work, beside 1 for a pass of the sieve.
const (
	stepWork   = 6
	assignWork = 8
)

// sieveTries is how many steps are proposed at one node before the next is drawn.
const sieveTries = 32

// A walker proposes steps and takes those that the temperature allows.
type walker struct {
	*state
	random random.Source
	moves  int64

	temperature int64
	price       float64 // the energy of one unit of overload
	wasValid    bool    // some state of this epoch was
}

// allowance returns the energy that a step may cost, drawn from the low 12 bits.
func (w *walker) allowance(bits uint64) int64 {
	return w.temperature * int64(chances[bits%uint64(len(chances))]) >> 10
}

// walk takes steps until that much work is done. A share moves to the lane of
// a guide: another route that ends at one of its nodes.
func (w *walker) walk(until int64) {
	for w.work < until {
		bits := w.random.Next()
		end := random.Below(bits, len(w.ends))
		w.wander(end>>1, bits>>32)

		node := w.shares[end>>1].ends[end&1]
		first, last := w.endsStart[node], w.endsStart[node+1]
		tries := min(sieveTries, 2*(last-first-1))
		w.work += int64(tries) + 2
		w.moves += int64(tries)
		for tries > 0 {
			var mover, guide int32
			var allowance int64
			if tries, mover, guide, allowance = w.sieve(w.sights[first:last], tries); tries < 0 {
				break
			}
			i := w.ends[first+mover] >> 1
			if next := w.shares[i].placement; next.units > 0 {
				next.lane = w.sights[first+guide].lane
				w.follow(i, w.ends[first+guide]>>1, &next, allowance)
			}
		}
	}
}

// sieve draws steps at one node until the far end of one is affordable, and
// returns the tries left, or -1. Most steps would add an ADM at that end, and
// this loop turns them down in a few instructions. A swap that it hides is
// still proposed from the side of its other share.
func (w *walker) sieve(sights []sight, tries int32) (left, mover, guide int32, allowance int64) {
	source, nodes, price := w.random, w.nodes, int64(w.price*256)
	degree, rise, fall, excess := w.degree, w.rise, w.fall, w.excess
	for tries > 0 {
		tries--
		bits := source.Next()
		mover, guide = random.Below(bits, len(sights)), random.Below(bits>>26, len(sights))
		from, to := sights[mover], sights[guide].lane
		allowance = w.allowance(bits>>52 ^ bits)
		cost := int64(rise[degree[to*nodes+from.far]]-fall[degree[from.lane*nodes+from.far]]) - price*excess[from.lane]>>8
		// The sign bits join both tests in one branch.
		if (allowance-cost)|(int64(from.lane^to)-1) >= 0 {
			w.random = source
			return tries, mover, guide, allowance
		}
	}
	w.random = source
	return -1, 0, 0, 0
}

// wander tries the steps that no guide leads to: turning a route round, and
// moving it to any lane.
func (w *walker) wander(i int32, bits uint64) {
	sh := &w.shares[i]
	next := sh.placement
	switch {
	case sh.units == 0:
		return
	case bits>>12&3 == 0:
		next.lane = random.Below(bits, len(w.members))
	case sh.canTurn:
		next.turned ^= 1
	default:
		return
	}
	if w.families != nil && bits>>14&1 == 0 {
		w.tryTransfer(i, &next, w.allowance(bits))
	} else {
		w.tryMove(i, &next, w.allowance(bits))
	}
}

// follow moves a share to its next place alone, or else in exchange for its
// guide or another share of that lane.
func (w *walker) follow(i, guide int32, next *placement, allowance int64) {
	sh, bits := &w.shares[i], w.random.Next()
	if sh.canTurn {
		next.turned ^= int32(bits & 1)
	}
	if w.families != nil && (bits&2 == 0 || w.relativeAt(i, next) >= 0 && w.shares[w.relativeAt(i, next)].units > 0) {
		w.tryTransfer(i, next, allowance)
		return
	}
	if w.tryMove(i, next, allowance) || next.lane == sh.lane || w.shares[guide].units == 0 {
		return
	}
	if w.trySwap(i, guide, next, bits, allowance) {
		return
	}
	members := w.members[next.lane]
	bits = w.random.Next()
	w.trySwap(i, members[random.Below(bits>>32, len(members))], next, bits, allowance)
}
