package grooming

import (
	"cmp"
	"maps"
	"slices"
)

// plainVerify is the definition of a valid solution and of its first witness, with no regard for
// speed. It shares no code with the verifier.
func plainVerify(s *Solution) (Summary, *Violation) {
	if v := plainPartition(s); v != nil {
		return Summary{}, v
	}
	summary, v := plainLoad(s)
	if limit := s.Instance.MaxWavelengths; v == nil && limit > 0 && summary.Wavelengths > limit {
		return Summary{}, &Violation{TooManyWavelengths, -1, -1, -1, -1, int64(summary.Wavelengths), int64(limit)}
	}
	return summary, v
}

func plainBadRoute(s *Solution) *Violation {
	for w := range s.Wavelengths() {
		for _, r := range s.Wavelength(w) {
			if min(r.From, r.To) < 0 || int(max(r.From, r.To)) >= s.Instance.Nodes || r.From == r.To || r.Units < 1 {
				return &Violation{BadRoute, w, -1, int(r.From), int(r.To), int64(r.Units), 0}
			}
		}
	}
	return nil
}

func plainPartition(s *Solution) *Violation {
	if v := plainBadRoute(s); v != nil {
		return v
	}
	wanted, carried, overAt := map[[2]int]int64{}, map[[2]int]int64{}, map[[2]int]int{}
	for d := range s.Instance.Pairs() {
		wanted[[2]int{d.U, d.V}], carried[[2]int{d.U, d.V}] = int64(d.Units), 0
	}
	for w := range s.Wavelengths() {
		for _, r := range s.Wavelength(w) {
			pair := [2]int{int(min(r.From, r.To)), int(max(r.From, r.To))}
			if carried[pair] <= wanted[pair] {
				overAt[pair] = w
			}
			carried[pair] += int64(r.Units)
		}
	}
	maps.DeleteFunc(carried, func(pair [2]int, units int64) bool { return units == wanted[pair] })
	if len(carried) == 0 {
		return nil
	}
	pair := slices.MinFunc(slices.Collect(maps.Keys(carried)), func(a, b [2]int) int { return cmp.Or(a[0]-b[0], a[1]-b[1]) })
	if carried[pair] < wanted[pair] {
		return &Violation{PairMissing, -1, -1, pair[0], pair[1], carried[pair], wanted[pair]}
	}
	return &Violation{PairExcess, overAt[pair], -1, pair[0], pair[1], carried[pair], wanted[pair]}
}

func plainLinkLoads(s *Solution, w int) []int64 {
	n := s.Instance.Nodes
	loads := make([]int64, n)
	for _, r := range s.Wavelength(w) {
		first, links := int(r.From), (int(r.To-r.From)+n)%n
		switch s.Instance.Model {
		case Uni:
			links = n
		case Path:
			first, links = int(min(r.From, r.To)), int(max(r.To-r.From, r.From-r.To))
		}
		for i := range links {
			loads[(first+i)%n] += int64(r.Units)
		}
	}
	return loads
}

func plainLoad(s *Solution) (Summary, *Violation) {
	if v := plainBadRoute(s); v != nil {
		return Summary{}, v
	}
	in, summary := s.Instance, Summary{Wavelengths: s.Wavelengths()}
	for w := range s.Wavelengths() {
		ends := map[int32]bool{}
		for _, r := range s.Wavelength(w) {
			ends[r.From], ends[r.To] = true, true
			if links := (int(r.To-r.From) + in.Nodes) % in.Nodes; in.Model == Bi && links > in.Nodes-links {
				return Summary{}, &Violation{LongRoute, w, -1, int(r.From), int(r.To), int64(links), int64(in.Nodes - links)}
			}
		}
		loads := plainLinkLoads(s, w)
		peak := slices.Max(loads)
		if peak > int64(in.Capacity) {
			return Summary{}, &Violation{Overload, w, slices.Index(loads, peak), -1, -1, peak, int64(in.Capacity)}
		}
		if in.MaxRingNodes > 0 && len(ends) > in.MaxRingNodes {
			return Summary{}, &Violation{TooManyRingNodes, w, -1, -1, -1, int64(len(ends)), int64(in.MaxRingNodes)}
		}
		summary.ADMs, summary.PeakLoad = summary.ADMs+len(ends), max(summary.PeakLoad, int(peak))
	}
	return summary, nil
}
