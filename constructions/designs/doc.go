// Package designs builds combinatorial designs: finite geometries, transversal
// designs, triple systems, block designs, group divisible designs, coverings
// and small graph designs. It knows nothing of grooming; the construction
// families next to it blow its designs up into solutions.
//
// Every family has a finder, such as [BIBD], which is cheap and returns a
// [Recipe]. The recipe says whether the design can be built, is impossible or
// is unknown to this package, and why. [Recipe.Build] then does the work and
// checks the result with [Design.Check].
//
// Everything is deterministic and safe for concurrent use.
package designs
