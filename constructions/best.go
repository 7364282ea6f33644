package constructions

import "github.com/groombook/groombook/constructions/greedy"

func (j *job) best() error {
	if err := j.papers(); err != nil {
		return err
	}
	return j.construct(greedy.Method)
}
