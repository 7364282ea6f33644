package grooming

import (
	"fmt"
	"slices"
)

// A Model says which links a route loads.
type Model string

const (
	// Uni is the unidirectional ring: a route is a full circle and loads every link.
	Uni Model = "uni"
	// Bi is one direction of a bidirectional ring: a route runs clockwise and
	// must be a shortest way. A diameter may start at either end.
	Bi Model = "bi"
	// Free is a ring on which a route runs clockwise, the long way or the short.
	Free Model = "free"
	// Path is a line: a route loads the links between its ends.
	Path Model = "path"
)

// Models lists every model.
func Models() []Model { return []Model{Uni, Bi, Free, Path} }

// ParseModel returns the model with the given name.
func ParseModel(name string) (Model, error) {
	if m := Model(name); slices.Contains(Models(), m) {
		return m, nil
	}
	return "", fmt.Errorf("unknown model %q; use uni, bi, free or path", name)
}

// Within reports whether every solution in m is one in other, once its routes
// are oriented. Solutions then carry over from m to other, and lower bounds
// from other to m.
func (m Model) Within(other Model) bool {
	return m == other || m == Uni || other == Free
}
