package constructions

import (
	"context"

	"github.com/groombook/groombook/constructions/greedy"
	"github.com/groombook/groombook/constructions/search"
	"github.com/groombook/groombook/grooming"
)

func (j *job) best() error {
	return j.search()
}

// construction offers all that is built without search.
func (j *job) constructions() error {
	if err := j.papers(); err != nil || j.isSettled() {
		return err
	}
	return j.construct(greedy.Method)
}

func (j *job) isSettled() bool {
	return j.result.Solution != nil && int64(j.result.ADMs) <= j.result.LowerBound || j.ctx.Err() != nil
}

func (j *job) search() error {
	if err := j.constructions(); err != nil || j.isSettled() {
		return err
	}
	problem := search.Problem{Instance: j.instance, Enough: int(j.result.LowerBound), Construct: constructSmaller}
	if j.result.Solution != nil {
		problem.Starts = append(problem.Starts, search.Start{Solution: j.result.Solution, Steps: j.result.Steps})
	}
	if j.refused != nil {
		problem.Starts = append(problem.Starts, *j.refused)
	}
	outcome := search.Run(j.ctx, problem, j.options)
	j.result.Moves += outcome.Moves
	if outcome.Solution == nil || outcome.Solution == j.result.Solution {
		return nil
	}
	return j.offer(outcome.Solution, "search", outcome.Steps...)
}

func constructSmaller(ctx context.Context, in grooming.Instance) *search.Start {
	j := &job{ctx: ctx, instance: in}
	if err := j.papers(); err != nil || j.result.Solution == nil {
		return nil
	}
	return &search.Start{Solution: j.result.Solution, Steps: j.result.Steps}
}
