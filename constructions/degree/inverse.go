package degree

import (
	"context"
	"sort"

	"github.com/groombook/groombook/grooming"
)

// An Answer is what a budget of ADMs allows.
type Answer struct {
	// Value is reached by Place within the budget, or is 0 if none is.
	Value int
	// Limit is the best value that the lower bounds leave possible, or 0 if
	// they leave none. Value is optimal if it equals Limit.
	Limit int
}

// LargestDegree returns the highest degree that a budget of ADMs supports, up
// to that of the complete graph, or to MaxDegree with repeats. It ignores p.Degree.
func LargestDegree(ctx context.Context, p Problem, budget int64) (Answer, error) {
	p.Degree = MaxDegree
	highest := max(p.reachableDegree(), 1)
	return invert(ctx, budget, highest, func(step int) (Problem, int) {
		p.Degree = highest - step
		return p, p.Degree
	})
}

// LeastCapacity returns the lowest grooming ratio at which a budget of ADMs is
// enough. It ignores p.Capacity.
func LeastCapacity(ctx context.Context, p Problem, budget int64) (Answer, error) {
	// Beyond the first, all requests fit one wavelength; the second is the limit on C.
	highest := max(min(p.Nodes*p.reachableDegree()/2, grooming.MaxUnits), 1)
	return invert(ctx, budget, highest, func(step int) (Problem, int) {
		p.Capacity = step + 1
		return p, p.Capacity
	})
}

// invert bisects problems that get no dearer with each step (Lemma 2.1).
func invert(ctx context.Context, budget int64, steps int, at func(step int) (Problem, int)) (answer Answer, err error) {
	easiest, _ := at(steps - 1)
	if err := easiest.Validate(); err != nil {
		return Answer{}, err
	}
	first := sort.Search(steps, func(step int) bool {
		p, _ := at(step)
		bound, _ := lowerBound(p)
		return bound <= budget
	})
	reached := first + sort.Search(steps-first, func(step int) bool {
		if err != nil {
			return true
		}
		p, _ := at(first + step)
		var s scheme
		s, err = cheapestScheme(ctx, p)
		return s.adms(p.Nodes) <= budget
	})
	if err != nil {
		return Answer{}, err
	}
	if first < steps {
		_, answer.Limit = at(first)
	}
	if reached < steps {
		_, answer.Value = at(reached)
	}
	return answer, nil
}
