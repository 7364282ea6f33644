package designs

var families = map[int][]family{
	6: {
		{25, 5, 5, 1, 1, 0, []baseBlock{{Clique, []int{0, 1, 5, 12}}, {Clique, []int{0, 2, 10, 24}}}},
		{37, 1, 37, 1, 1, 0, []baseBlock{{Clique, []int{0, 1, 3, 24}}, {Clique, []int{0, 4, 9, 15}}, {Clique, []int{0, 7, 17, 25}}}},
	},
	10: {{41, 1, 41, 1, 1, 0, []baseBlock{{Clique, []int{0, 1, 4, 11, 29}}, {Clique, []int{0, 2, 8, 17, 22}}}}},
}
