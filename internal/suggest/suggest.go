// Package suggest words the remedy for a misspelt name.
package suggest

import (
	"fmt"
	"strings"
)

const mostListed = 40

// From proposes the known name closest to word, or lists the known names.
func From(word string, known []string) string {
	if best, ok := Closest(word, known, min(2, len(word)/3)); ok {
		return fmt.Sprintf("did you mean %q?", best)
	}
	switch {
	case len(known) == 0:
		return "none is defined so far"
	case len(known) > mostListed:
		return "use one of " + strings.Join(known[:mostListed], ", ") + ", ..."
	}
	return "use one of " + strings.Join(known, ", ")
}

// Closest returns the first known name that is fewest edits from word, and at
// most the given number, ignoring case.
func Closest(word string, known []string, edits int) (best string, ok bool) {
	for _, name := range known {
		if len(name) > len(word)+edits || len(word) > len(name)+edits || len(word) > 100 {
			continue
		}
		if d := distance(strings.ToLower(word), strings.ToLower(name)); d <= edits {
			best, ok, edits = name, true, d-1
		}
	}
	return best, ok
}

// distance counts insertions, deletions, changes and swaps of neighbours.
func distance(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			if i == 0 || j == 0 {
				d[i][j] = i + j
				continue
			}
			change := 1
			if a[i-1] == b[j-1] {
				change = 0
			}
			d[i][j] = min(d[i-1][j]+1, d[i][j-1]+1, d[i-1][j-1]+change)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				d[i][j] = min(d[i][j], d[i-2][j-2]+1)
			}
		}
	}
	return d[len(a)][len(b)]
}
