package bench

import "github.com/groombook/groombook/grooming"

// The baselines are what one would write first, with no needless work. They stay as they are, so
// that ratios from different commits compare.

// plainPass reads every route and checks nothing: no verifier can be faster.
func plainPass(s *grooming.Solution) (sum int64) {
	for _, r := range s.Routes() {
		sum += int64(r.From) + int64(r.To) + int64(r.Units)
	}
	return sum
}

// partitionByMap reports whether the routes carry exactly the demands.
func partitionByMap(s *grooming.Solution) bool {
	type pair struct{ low, high int32 }
	carried := make(map[pair]int, s.Instance.PairCount())
	for _, r := range s.Routes() {
		if r.Units < 1 {
			return false
		}
		carried[pair{min(r.From, r.To), max(r.From, r.To)}] += int(r.Units)
	}
	for d := range s.Instance.Pairs() {
		if carried[pair{int32(d.U), int32(d.V)}] != d.Units {
			return false
		}
	}
	return len(carried) == s.Instance.PairCount()
}

// loadLinkByLink adds each route to each link that it crosses, and then reads every link and node.
func loadLinkByLink(s *grooming.Solution) grooming.Summary {
	in := s.Instance
	summary := grooming.Summary{Wavelengths: s.Wavelengths()}
	loads, hasADM := make([]int, in.Nodes), make([]bool, in.Nodes)
	for w := range s.Wavelengths() {
		clear(loads)
		clear(hasADM)
		for _, r := range s.Wavelength(w) {
			hasADM[r.From], hasADM[r.To] = true, true
			link, end := int(r.From), int(r.To)
			switch in.Model {
			case grooming.Uni:
				end = link
			case grooming.Path:
				link, end = min(link, end), max(link, end)
			}
			for {
				loads[link] += int(r.Units)
				if link++; link == in.Nodes {
					link = 0
				}
				if link == end {
					break
				}
			}
		}
		for node, load := range loads {
			summary.PeakLoad = max(summary.PeakLoad, load)
			if hasADM[node] {
				summary.ADMs++
			}
		}
	}
	return summary
}
