package anneal

import "github.com/groombook/groombook/constructions/internal/random"

// What the parts of a step count as work, beside 1 for a pass of the sieve.
const (
	stepWork   = 6
	assignWork = 8
)

const (
	// sieveTries is how many steps are proposed at one node before the next is drawn.
	sieveTries     = 32
	guidesPerMover = 8
)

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
		for ; tries > 0; tries -= guidesPerMover {
			w.offerGuides(first, last, min(tries, guidesPerMover))
		}
	}
}

// offerGuides draws a share at one node, and proposes the lanes of several others to it.
func (w *walker) offerGuides(first, last, tries int32) {
	sights := w.sights[first:last]
	mover := random.Below(w.random.Next(), len(sights))
	for tries > 0 {
		from := sights[mover]
		relief := int64(w.fall[w.degree[from.lane*w.nodes+from.far]]) + w.charge(w.excess[from.lane])
		var bits uint64
		if tries, bits = w.sieve(sights, from, relief, tries); tries < 0 {
			return
		}
		guide, i := random.Below(bits, len(sights)), w.ends[first+mover]>>1
		if next := w.shares[i].placement; next.units > 0 {
			next.lane = sights[guide].lane
			w.follow(i, w.ends[first+guide]>>1, &next, w.allowance(bits>>32))
		}
	}
}

// sieve draws guides until the far end of the mover is affordable on the lane
// of one, and returns the tries left, or -1, and the bits drawn. Most steps
// would add an ADM at that end, and this loop turns them down in a few
// instructions. A swap that it hides is still proposed from its other share.
func (w *walker) sieve(sights []sight, from sight, relief int64, tries int32) (left int32, bits uint64) {
	source, column := w.random, w.degree[from.far:]
	for tries--; tries >= 0; tries-- {
		bits = source.Next()
		to := sights[random.Below(bits, len(sights))].lane
		// The sign bits join both tests in one branch.
		if (w.allowance(bits>>32)+relief-int64(w.rise[column[to*w.nodes]]))|(int64(from.lane^to)-1) >= 0 {
			break
		}
	}
	w.random = source
	return tries, bits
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
