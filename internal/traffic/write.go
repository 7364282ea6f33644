package traffic

import (
	"bufio"
	"fmt"
	"io"

	"github.com/groombook/groombook/grooming"
)

// WritePairs writes demands as a CSV pair list with numbered nodes, which
// [Parse] reads back as the same ring: an idle node gets a row of no units.
func WritePairs(w io.Writer, in grooming.Instance) error {
	// A bufio.Writer keeps its first error for Flush.
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "source,target,units")
	busy := make([]bool, in.Nodes)
	for d := range in.Pairs() {
		busy[d.U], busy[d.V] = true, true
		fmt.Fprintf(out, "%d,%d,%d\n", d.U, d.V, d.Units)
	}
	for node, is := range busy {
		if !is {
			fmt.Fprintf(out, "%d,%d,0\n", node, (node+1)%in.Nodes)
		}
	}
	return out.Flush()
}
