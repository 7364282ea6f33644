package bounds

import "github.com/groombook/groombook/grooming"

var general = []Bound{
	{Name: "active-nodes", Model: grooming.Free, Conditions: "any demands: a node with traffic needs an ADM",
		Value: func(in grooming.Instance) (int64, bool) {
			active := make([]bool, in.Nodes)
			for d := range in.Pairs() {
				active[d.U], active[d.V] = true, true
			}
			var count int64
			for _, is := range active {
				if is {
					count++
				}
			}
			return count, true
		}},
}
