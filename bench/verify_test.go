package bench

import (
	"fmt"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/groombook/groombook/grooming"
)

// baselineNodes is the one size at which the baselines run: at N=4000 they would take minutes.
const baselineNodes = 1000

func workloads() []workload {
	var all []workload
	for _, nodes := range []int{16, 64, 400, 1000, 4000} {
		for _, demands := range []string{uniform, listed} {
			for _, model := range grooming.Models() {
				all = append(all, workload{model, demands, regular, nodes}, workload{model, demands, shuffled, nodes})
			}
		}
		// The worst cases, in the model with the cheapest link-by-link baseline.
		if nodes >= 400 {
			all = append(all, workload{grooming.Bi, uniform, scattered, nodes}, workload{grooming.Bi, sparse, scattered, nodes})
		}
	}
	return all
}

// A check is one piece of code to measure. It reports whether the solution passed.
type check struct {
	name  string
	tuned bool
	run   func(*grooming.Verifier, *grooming.Solution) bool
}

var checks = []check{
	{"partition", true, func(v *grooming.Verifier, s *grooming.Solution) bool { return v.Partition(s) == nil }},
	{"load", true, func(v *grooming.Verifier, s *grooming.Solution) bool { _, err := v.Load(s); return err == nil }},
	{"baseline-pass", false, func(_ *grooming.Verifier, s *grooming.Solution) bool { return plainPass(s) > 0 }},
	{"baseline-map", false, func(_ *grooming.Verifier, s *grooming.Solution) bool { return partitionByMap(s) }},
	{"baseline-links", false, func(_ *grooming.Verifier, s *grooming.Solution) bool {
		return loadLinkByLink(s).PeakLoad <= s.Instance.Capacity
	}},
}

// cores lists the numbers of cores on which a check is measured.
func (c check) cores(w workload) []int {
	switch {
	case c.tuned && w.nodes >= baselineNodes && w.demands != sparse:
		return []int{1, 2}
	case c.tuned || w.nodes == baselineNodes:
		return []int{1}
	}
	return nil
}

// BenchmarkVerify runs the two hot paths and their baselines one after another on each solution,
// so that their ratios do not suffer from a drift in the machine's speed.
func BenchmarkVerify(b *testing.B) {
	var shop workshop
	for _, w := range workloads() {
		solution := sync.OnceValues(func() (*grooming.Solution, error) { return shop.build(w) })
		for _, c := range checks {
			for _, cores := range c.cores(w) {
				b.Run(fmt.Sprintf("%s/code=%s/cores=%d", w, c.name, cores), func(b *testing.B) {
					s, err := solution()
					if err != nil {
						b.Fatal(err)
					}
					c.measure(b, s, cores)
				})
			}
		}
	}
}

func (c check) measure(b *testing.B, s *grooming.Solution, cores int) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
	runtime.GC() // or the garbage from making the solution would be collected on the clock
	var verifier grooming.Verifier
	if c.tuned {
		c.run(&verifier, s) // it is reuse that allocates nothing
	}
	b.ReportAllocs()
	for b.Loop() {
		if !c.run(&verifier, s) {
			b.Fatal("a valid solution was refused")
		}
	}
	reportPerRoute(b, s)
}

func reportPerRoute(b *testing.B, s *grooming.Solution) {
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/float64(len(s.Routes())), "ns/route")
}

// A baseline that did less than the verifier, or a workload that was invalid, would make the ratios meaningless.
func TestBaselinesDoTheSameJob(t *testing.T) {
	for _, w := range workloads() {
		if w.nodes != 400 {
			continue
		}
		w.nodes = 104
		s, err := w.build()
		if err != nil {
			t.Fatal(err)
		}
		summary, err := grooming.Verify(s)
		if err != nil || summary != loadLinkByLink(s) || !partitionByMap(s) {
			t.Errorf("%s: the verifier gives %+v and %v, and the baselines %+v and %t", w, summary, err, loadLinkByLink(s), partitionByMap(s))
		}
		if s.Routes()[0] = s.Routes()[1]; partitionByMap(s) {
			t.Errorf("%s: the map accepts a route twice", w)
		}
	}
}

// Where links are reused, a wavelength's load is no mere sum of its routes.
func TestWorkloadsReuseLinks(t *testing.T) {
	for _, model := range slices.DeleteFunc(grooming.Models(), func(m grooming.Model) bool { return m == grooming.Uni }) {
		s, err := workload{model, uniform, shuffled, 104}.build()
		if err != nil || len(s.Routes()) < s.Wavelengths()*s.Instance.Capacity*3/2 {
			t.Errorf("%s: %d routes on %d wavelengths, %v", model, len(s.Routes()), s.Wavelengths(), err)
		}
	}
}
