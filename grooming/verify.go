package grooming

import (
	"runtime"
	"sync"
)

const (
	// routesPerWorker is the least work that repays starting a goroutine.
	routesPerWorker = 100_000
	// maxWorkers caps the scratch memory: each worker tallies every pair.
	maxWorkers = 4
)

// A Summary describes a solution that passed verification.
type Summary struct {
	ADMs        int
	Wavelengths int
	PeakLoad    int // the highest load on one link of one wavelength
}

// Verify checks a solution with a fresh [Verifier].
func Verify(s *Solution) (Summary, error) { return new(Verifier).Verify(s) }

// A Verifier checks solutions. The zero value is ready; it keeps its scratch
// memory, so checking a second solution of the same size allocates nothing.
// It must not be copied, or used by two goroutines at once.
//
// Its methods return a [*Violation] for an invalid solution, and another error
// for an invalid instance.
type Verifier struct {
	solution *Solution
	workers  []*worker // all that were ever needed
	active   []*worker // those that share the current solution
	phase    func(*worker)
	running  sync.WaitGroup

	ledger   ledgerKind
	rowStart []int32 // for a sparse ledger: where each node's demands begin
}

// A worker is one goroutine's share of a check, with its scratch memory.
type worker struct {
	verifier *Verifier
	index    int
	run      func() // made once, because a go statement with arguments allocates

	tally tally
	meter meter
}

// Verify checks that s carries exactly the demands, obeys the capacity and the
// instance's limits, and has the number of ADMs that its file claims.
func (v *Verifier) Verify(s *Solution) (Summary, error) {
	if err := v.Partition(s); err != nil {
		return Summary{}, err
	}
	summary, err := v.Load(s)
	if err != nil {
		return Summary{}, err
	}
	if limit := s.Instance.MaxWavelengths; limit > 0 && summary.Wavelengths > limit {
		return Summary{}, newViolation(TooManyWavelengths, -1, int64(summary.Wavelengths), int64(limit))
	}
	if s.hasClaim && s.claimedADMs != summary.ADMs {
		return Summary{}, newViolation(WrongADMs, -1, int64(summary.ADMs), int64(s.claimedADMs))
	}
	return summary, nil
}

// begin validates the instance and chooses the workers for s.
func (v *Verifier) begin(s *Solution) error {
	if err := s.Instance.Validate(); err != nil {
		return err
	}
	count := 1
	if len(s.routes) >= 2*routesPerWorker {
		count = min(len(s.routes)/routesPerWorker, runtime.GOMAXPROCS(0), maxWorkers)
	}
	for len(v.workers) < count {
		w := &worker{verifier: v, index: len(v.workers)}
		w.run = func() {
			v.phase(w)
			v.running.Done()
		}
		v.workers = append(v.workers, w)
	}
	v.solution, v.active = s, v.workers[:count]
	return nil
}

// each runs one phase on every active worker and waits for them all.
func (v *Verifier) each(phase func(*worker)) {
	v.phase = phase
	v.running.Add(len(v.active) - 1)
	for _, w := range v.active[1:] {
		go w.run()
	}
	phase(v.active[0])
	v.running.Wait()
}

// share returns this worker's part of the range 0..total.
func (w *worker) share(total int) (from, to int) {
	count := len(w.verifier.active)
	return total * w.index / count, total * (w.index + 1) / count
}

// zeroed returns buffer with the given length and all zeros, reusing its memory if it can.
func zeroed[T uint8 | int32 | uint32 | uint64](buffer []T, length int) []T {
	if cap(buffer) < length {
		return make([]T, length)
	}
	buffer = buffer[:length]
	clear(buffer)
	return buffer
}
