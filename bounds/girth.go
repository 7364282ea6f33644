package bounds

import "github.com/groombook/groombook/grooming"

// girthBudget is the most nodes times pairs for which the girth is sought.
const girthBudget = 2_000_000

// leastCycle returns a length that every cycle of demands has at least: the
// girth, or 3 where that would take too long.
func leastCycle(in grooming.Instance) int64 {
	if in.Nodes*in.PairCount() > girthBudget {
		return 3
	}
	neighbours := make([][]int32, in.Nodes)
	for d := range in.Pairs() {
		neighbours[d.U], neighbours[d.V] = append(neighbours[d.U], int32(d.V)), append(neighbours[d.V], int32(d.U))
	}
	least := int64(max(in.Nodes+1, 3))
	depth := make([]int64, in.Nodes) // from 1 at the root
	for root := 0; root < in.Nodes && least > 3; root++ {
		if len(neighbours[root]) < 2 {
			continue
		}
		queue := []int32{int32(root)}
		depth[root] = 1
		for i := 0; i < len(queue) && 2*depth[queue[i]]-1 < least; i++ {
			u := queue[i]
			for _, v := range neighbours[u] {
				if depth[v] == 0 {
					depth[v], queue = depth[u]+1, append(queue, v)
				} else if depth[v] >= depth[u] {
					least = min(least, depth[u]+depth[v]-1)
				}
			}
		}
		for _, u := range queue {
			depth[u] = 0
		}
	}
	return least
}
