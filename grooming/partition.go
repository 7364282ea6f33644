package grooming

import (
	"math"
	"math/bits"
	"slices"
)

// A ledger records the units carried between each pair of nodes.
//
// Its counters may wrap around, and pairs without a demand are never read. The
// check is exact all the same: a counter is wide enough for the largest demand,
// so one that matches shows that at least the demand is carried; and when the
// units of all routes add up to the total demand, nothing more can be.
type ledgerKind int

const (
	bitLedger    ledgerKind = iota // a bit for every pair; no demand is above 1
	byteLedger                     // a byte for every pair
	wordLedger                     // 32 bits for every pair
	sparseLedger                   // 32 bits for every listed demand
)

// maxPairsPerDemand is how empty a table of all pairs may be before looking
// each route up in the list of demands is cheaper.
const maxPairsPerDemand = 16

// A tally is one worker's ledger.
type tally struct {
	bits  []uint64
	bytes []uint8
	words []uint32

	units int64 // on this worker's routes
	ok    bool
}

// Partition checks that the routes carry each demand exactly, and nothing
// else. It takes time in proportion to the routes and the demands.
func (v *Verifier) Partition(s *Solution) error {
	if err := v.begin(s); err != nil {
		return err
	}
	if !v.isPartition(s) {
		return partitionWitness(s)
	}
	return nil
}

func (v *Verifier) isPartition(s *Solution) bool {
	// Refusing here keeps a short file from claiming a large ledger.
	if len(s.routes) < s.Instance.PairCount() {
		return false
	}
	v.chooseLedger(&s.Instance)
	v.each((*worker).tallyRoutes)
	var units int64
	for _, w := range v.active {
		units += w.tally.units
	}
	if !v.allTalliesOK() || units != s.Instance.TotalUnits() {
		return false
	}
	v.each((*worker).compareDemands)
	return v.allTalliesOK()
}

func (v *Verifier) allTalliesOK() bool {
	return !slices.ContainsFunc(v.active, func(w *worker) bool { return !w.tally.ok })
}

func (v *Verifier) chooseLedger(in *Instance) {
	switch largest := in.Demands.largest(); {
	case allPairs(in.Nodes) > maxPairsPerDemand*in.PairCount():
		v.ledger = sparseLedger
		v.rowStart = zeroed(v.rowStart, in.Nodes+1)
		for _, p := range in.Demands.listed {
			v.rowStart[p.From+1]++
		}
		for node := range in.Nodes {
			v.rowStart[node+1] += v.rowStart[node]
		}
	case largest <= 1:
		v.ledger = bitLedger
	case largest <= math.MaxUint8:
		v.ledger = byteLedger
	default:
		v.ledger = wordLedger
	}
}

// pairIndex numbers the pairs low < high in increasing order.
func pairIndex(low, high, nodes uint32) uint32 {
	return low*(2*nodes-3-low)/2 + high - 1
}

func (w *worker) tallyRoutes() {
	v, t := w.verifier, &w.tally
	in := &v.solution.Instance
	from, to := w.share(len(v.solution.routes))
	routes, nodes, pairs := v.solution.routes[from:to], uint32(in.Nodes), allPairs(in.Nodes)
	switch v.ledger {
	case bitLedger:
		t.bits = zeroed(t.bits, (pairs+63)/64)
		t.units, t.ok = int64(len(routes)), tallyBits(t.bits, routes, nodes)
	case byteLedger:
		t.bytes = zeroed(t.bytes, pairs)
		t.units, t.ok = tallyCounters(t.bytes, routes, nodes)
	case wordLedger:
		t.words = zeroed(t.words, pairs)
		t.units, t.ok = tallyCounters(t.words, routes, nodes)
	case sparseLedger:
		t.words = zeroed(t.words, len(in.Demands.listed))
		t.units, t.ok = tallySparse(t.words, routes, nodes, in.Demands.listed, v.rowStart)
	}
}

// ordered returns a route's ends, lower first. It has no branch, because the
// direction of routes is unpredictable. A negative node comes out huge.
func (r Route) ordered() (low, high uint32) {
	difference := int64(uint32(r.From)) - int64(uint32(r.To))
	swap := uint32(difference & (difference >> 63))
	return uint32(r.To) + swap, uint32(r.From) - swap
}

func tallyBits(seen []uint64, routes []Route, nodes uint32) bool {
	for _, r := range routes {
		low, high := r.ordered()
		if high >= nodes || low == high || r.Units != 1 {
			return false
		}
		i := pairIndex(low, high, nodes)
		seen[i/64] |= 1 << (i % 64)
	}
	return true
}

func tallyCounters[T uint8 | uint32](carried []T, routes []Route, nodes uint32) (units int64, ok bool) {
	for _, r := range routes {
		low, high := r.ordered()
		if high >= nodes || low == high || r.Units < 1 {
			return 0, false
		}
		carried[pairIndex(low, high, nodes)] += T(r.Units)
		units += int64(r.Units)
	}
	return units, true
}

func tallySparse(carried []uint32, routes []Route, nodes uint32, listed []Route, rowStart []int32) (units int64, ok bool) {
	for _, r := range routes {
		low, high := r.ordered()
		if high >= nodes || r.Units < 1 {
			return 0, false
		}
		i, end := rowStart[low], rowStart[low+1]
		for end-i > 1 {
			if middle := (i + end) / 2; uint32(listed[middle].To) <= high {
				i = middle
			} else {
				end = middle
			}
		}
		if i == end || uint32(listed[i].To) != high {
			return 0, false
		}
		carried[i] += uint32(r.Units)
		units += int64(r.Units)
	}
	return units, true
}

// compareDemands checks this worker's share of the demands against the ledgers
// of all workers.
func (w *worker) compareDemands() {
	v := w.verifier
	var (
		bitLedgers  [maxWorkers][]uint64
		byteLedgers [maxWorkers][]uint8
		wordLedgers [maxWorkers][]uint32
	)
	for i, other := range v.active {
		bitLedgers[i], byteLedgers[i], wordLedgers[i] = other.tally.bits, other.tally.bytes, other.tally.words
	}
	switch count := len(v.active); v.ledger {
	case bitLedger:
		w.tally.ok = w.bitsMatch(bitLedgers[:count])
	case byteLedger:
		w.tally.ok = countersMatch(w, byteLedgers[:count])
	default:
		w.tally.ok = countersMatch(w, wordLedgers[:count])
	}
}

func (w *worker) bitsMatch(ledgers [][]uint64) bool {
	in := &w.verifier.solution.Instance
	if !in.Demands.isUniform {
		from, to := w.share(len(in.Demands.listed))
		for _, p := range in.Demands.listed[from:to] {
			i := pairIndex(uint32(p.From), uint32(p.To), uint32(in.Nodes))
			if union(ledgers, int(i/64))>>(i%64)&1 == 0 {
				return false
			}
		}
		return true
	}
	from, to := w.share(len(ledgers[0]))
	seen := 0
	for i := from; i < to; i++ {
		seen += bits.OnesCount64(union(ledgers, i))
	}
	pairs := in.PairCount()
	return seen == min(64*to, pairs)-min(64*from, pairs)
}

func union(ledgers [][]uint64, i int) (word uint64) {
	for _, ledger := range ledgers {
		word |= ledger[i]
	}
	return word
}

func countersMatch[T uint8 | uint32](w *worker, ledgers [][]T) bool {
	in := &w.verifier.solution.Instance
	from, to := w.share(in.PairCount())
	if in.Demands.isUniform {
		for i := from; i < to; i++ {
			if sum(ledgers, i) != T(in.Demands.uniform) {
				return false
			}
		}
		return true
	}
	byPosition := len(ledgers[0]) == len(in.Demands.listed)
	for offset, p := range in.Demands.listed[from:to] {
		i := from + offset
		if !byPosition {
			i = int(pairIndex(uint32(p.From), uint32(p.To), uint32(in.Nodes)))
		}
		if sum(ledgers, i) != T(p.Units) {
			return false
		}
	}
	return true
}

func sum[T uint8 | uint32](ledgers [][]T, i int) (total T) {
	for _, ledger := range ledgers {
		total += ledger[i]
	}
	return total
}
