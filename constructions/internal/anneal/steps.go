package anneal

import "github.com/groombook/groombook/constructions/internal/random"

// exchangeCost returns the energy that a lane gains by giving up one route and taking another.
func (w *walker) exchangeCost(lane int32, out, in *placement) int64 {
	row := w.degree[lane*w.nodes:]
	row[out.ends[0]]--
	row[out.ends[1]]--
	cost := w.rise[row[in.ends[0]]] + w.rise[row[in.ends[1]]] - w.rise[row[out.ends[0]]] - w.rise[row[out.ends[1]]]
	row[out.ends[0]]++
	row[out.ends[1]]++
	return int64(cost)
}

// marginalCost returns the energy of a route's two ends on its lane, where
// present is 1 if it is there already.
func (w *walker) marginalCost(p *placement, present int32) int64 {
	row := w.degree[p.lane*w.nodes:]
	return int64(w.rise[row[p.ends[0]]-present] + w.rise[row[p.ends[1]]-present])
}

// hopeless reports whether a step is too dear even if it cured all overload on two lanes.
func (w *walker) hopeless(cost, allowance int64, a, b int32) bool {
	return cost > allowance && w.oversize == 0 && cost-w.charge(w.excess[a]+w.excess[b]) > allowance
}

func (w *walker) charge(overload int64) int64 { return int64(w.price * float64(overload)) }

func (w *walker) tryMove(i int32, next *placement, allowance int64) bool {
	w.work += stepWork
	old := &w.shares[i].placement
	var cost, overload int64
	if next.lane == old.lane {
		if *next == *old {
			return false
		}
		cost = w.exchangeCost(old.lane, old, next)
		if w.hopeless(cost, allowance, old.lane, old.lane) {
			return false
		}
		overload = w.overloadChange(old.lane, next.arc(), next.units, old.arc(), old.units)
	} else {
		cost = w.marginalCost(next, 0) - w.marginalCost(old, 1)
		if w.hopeless(cost, allowance, old.lane, old.lane) {
			return false
		}
		overload = w.overloadChange(next.lane, next.arc(), next.units, arc{}, 0) + w.overloadChange(old.lane, arc{}, 0, old.arc(), old.units)
	}
	return w.decide(allowance-cost-w.charge(overload), change{i, *next})
}

// trySwap moves share i, and sends share j of its new lane to its old one.
func (w *walker) trySwap(i, j int32, next *placement, choices uint64, allowance int64) bool {
	w.work += stepWork
	old, other := &w.shares[i].placement, &w.shares[j]
	back := other.placement
	back.lane = old.lane
	if other.canTurn {
		back.turned ^= int32(choices >> 20 & 1)
	}
	if w.symmetry.Step > 0 {
		w.aim(&back)
	}
	cost := w.exchangeCost(old.lane, old, &back) + w.exchangeCost(next.lane, &other.placement, next)
	if w.hopeless(cost, allowance, old.lane, next.lane) {
		return false
	}
	overload := w.overloadChange(old.lane, back.arc(), back.units, old.arc(), old.units) +
		w.overloadChange(next.lane, next.arc(), next.units, other.arc(), other.units)
	return w.decide(allowance-cost-w.charge(overload), change{i, *next}, change{j, back})
}

// tryTransfer moves some units of share i to another share of its pair: the
// one already at that place, or else an unused one.
func (w *walker) tryTransfer(i int32, next *placement, allowance int64) {
	w.work += stepWork
	old := w.shares[i].placement
	j := w.relativeAt(i, next)
	if j < 0 || *next == old {
		return
	}
	receiver := w.shares[j].units
	var cost int64
	if receiver == 0 {
		cost = w.marginalCost(next, 0)
	}
	if w.hopeless(cost-w.marginalCost(&old, 1), allowance, old.lane, old.lane) {
		return
	}
	units := w.transferAmount(&old, next)
	if units == old.units {
		cost -= w.marginalCost(&old, 1)
	}
	var overload int64
	if next.lane == old.lane {
		overload = w.overloadChange(old.lane, next.arc(), units, old.arc(), units)
	} else {
		overload = w.overloadChange(next.lane, next.arc(), units, arc{}, 0) + w.overloadChange(old.lane, arc{}, 0, old.arc(), units)
	}
	old.units -= units
	next.units = receiver + units
	w.decide(allowance-cost-w.charge(overload), change{i, old}, change{j, *next})
}

func (w *walker) relativeAt(i int32, place *placement) int32 {
	unused := int32(-1)
	for j := w.families[i].first; j < w.families[i].end; j++ {
		switch sh := &w.shares[j]; {
		case j == i:
		case sh.units == 0:
			unused = j
		case sh.lane == place.lane && (sh.turned == place.turned || !sh.canTurn):
			return j
		}
	}
	return unused
}

// transferAmount picks one of the amounts that can matter: what fits there,
// what is too much here, everything, or any.
func (w *walker) transferAmount(old, next *placement) int32 {
	units := int64(old.units)
	switch bits := w.random.Next(); bits >> 62 {
	case 0:
		units = w.room(next.lane, next.arc())
	case 1:
		units = -w.room(old.lane, old.arc())
	case 2:
		units = 1 + int64(random.Below(bits, old.units))
	}
	if units <= 0 {
		return old.units
	}
	return int32(min(units, int64(old.units)))
}

type change struct {
	share int32
	to    placement
}

// decide makes the changes if the energy left over from the allowance is not
// negative. The limit on ring nodes is rare, so it is priced by trying.
func (w *walker) decide(left int64, changes ...change) bool {
	if left < 0 && w.oversize == 0 {
		return false
	}
	var undo [2]placement
	before := w.oversize
	for k, c := range changes {
		undo[k] = w.shares[c.share].placement
		w.assign(c.share, c.to)
	}
	if left < int64(float64(w.price*w.meanUnits)*float64(w.oversize-before)) {
		for k, c := range changes {
			w.assign(c.share, undo[k])
		}
		return false
	}
	if w.isValid() {
		w.wasValid = true
		w.keepIfBest()
	}
	return true
}
