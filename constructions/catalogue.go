// Package constructions solves grooming instances. It holds the catalogue of
// methods, verifies what they build, and chooses the best.
package constructions

import (
	"fmt"
	"slices"
	"strings"

	"github.com/groombook/groombook/constructions/bidirectional"
	"github.com/groombook/groombook/constructions/covering"
	"github.com/groombook/groombook/constructions/dense"
	"github.com/groombook/groombook/constructions/greedy"
	"github.com/groombook/groombook/constructions/method"
	"github.com/groombook/groombook/constructions/unidirectional"
	"github.com/groombook/groombook/grooming"
)

// Options steer the methods that search. The zero value asks for no search.
type Options = method.Options

// DefaultOptions returns the options of the command line: effort 1 and seed 1.
func DefaultOptions() Options { return Options{Effort: 1, Seed: 1} }

// A Description tells what a method is. [Solve] runs it.
type Description struct {
	Name     string
	Citation string // the paper and the number in it; empty for groombook's own
	Summary  string
	Models   []grooming.Model
	Searches bool // its result depends on the options
}

// published lists the papers' constructions.
func published() []method.Method {
	return slices.Concat(unidirectional.Methods, bidirectional.Methods, covering.Methods, dense.Methods)
}

// An entry is a method as Solve runs it.
type entry struct {
	Description
	obstacle func(grooming.Instance) string
	run      func(*job) error
}

func catalogue() []entry {
	var entries []entry
	for _, m := range append(published(), greedy.Method) {
		entries = append(entries, entry{
			Description{Name: m.Name, Citation: m.Citation, Summary: m.Summary, Models: m.Models},
			m.Obstacle,
			func(j *job) error { return j.construct(m) },
		})
	}
	own := func(name, summary string, searches bool, run func(*job) error) entry {
		return entry{Description: Description{Name: name, Summary: summary, Models: grooming.Models(), Searches: searches}, run: run}
	}
	return append(entries,
		own("papers", "the cheapest of the papers' constructions, those of stricter models included", false, (*job).papers),
		own("search", "structured starts, then annealing on all cores", true, (*job).search),
		own("exact", "branch and bound on small instances: the optimum, or a proved interval", true, (*job).exact),
		own("best", "the cheapest that any method finds", true, (*job).best),
	)
}

// Methods describes every method.
func Methods() []Description {
	var all []Description
	for _, e := range catalogue() {
		all = append(all, e.Description)
	}
	return all
}

// Lookup describes the method with the given name.
func Lookup(name string) (Description, error) {
	e, err := lookup(name)
	return e.Description, err
}

func lookup(name string) (entry, error) {
	var names []string
	for _, e := range catalogue() {
		if e.Name == name {
			return e, nil
		}
		names = append(names, e.Name)
	}
	return entry{}, fmt.Errorf("unknown method %q; use one of %s", name, strings.Join(names, ", "))
}

// applies returns a *NotApplicableError if the method cannot serve the instance.
func (e entry) applies(in grooming.Instance) error {
	if !slices.Contains(e.Models, in.Model) {
		var models []string
		for _, m := range e.Models {
			models = append(models, string(m))
		}
		return &NotApplicableError{e.Name, fmt.Sprintf("it serves the model %s, not %s", strings.Join(models, " or "), in.Model)}
	}
	if e.obstacle != nil {
		if reason := e.obstacle(in); reason != "" {
			return &NotApplicableError{e.Name, reason}
		}
	}
	return nil
}
