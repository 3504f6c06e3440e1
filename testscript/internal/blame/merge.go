package blame

import (
	"maps"
	"slices"
	"strings"
)

// Merge chooses, for each list of suspects, the id to report it under, so that
// as few ids as it can find explain them all. An id that is some cause's only
// suspect is certain. Another is chosen over a cause's own only if it explains several lists.
func Merge(lists [][]string) []string {
	chosen := make([]string, len(lists))
	certain := map[string]bool{}
	for _, suspects := range lists {
		if len(suspects) == 1 {
			certain[suspects[0]] = true
		}
	}
	isCertain := func(id string) bool { return certain[id] }
	for {
		// A list counts for all its suspects, and a little more for its first two.
		const perList, perLead = 1 << 20, 1 << 10
		score := map[string]int{}
		for i, suspects := range lists {
			if chosen[i] != "" || slices.ContainsFunc(suspects, isCertain) {
				continue
			}
			for rank, id := range suspects {
				if slices.Index(suspects, id) == rank {
					score[id] += perList + lead(id, rank)*perLead + max(0, 1-rank)
				}
			}
		}
		if len(score) == 0 {
			break
		}
		best := slices.MaxFunc(slices.Sorted(maps.Keys(score)), func(a, b string) int { return score[a] - score[b] })
		for i, suspects := range lists {
			undecided := chosen[i] == "" && len(suspects) > 1
			if undecided && slices.Contains(suspects, best) && (!certain[suspects[0]] || spans(lists, best, certain)) {
				chosen[i] = best
			}
		}
	}
	for i, suspects := range lists {
		if chosen[i] == "" {
			chosen[i] = suspects[slices.IndexFunc(suspects, isCertain)]
		}
	}
	return chosen
}

// lead weighs a suspect's place: its own for most causes, either operator of the pair for grouping.
func lead(id string, rank int) int {
	if rank == 0 || rank == 1 && strings.HasPrefix(id, Grouping) {
		return 1
	}
	return 0
}

// spans reports whether id is suspected in causes of several rules that are not at fault themselves.
func spans(lists [][]string, id string, certain map[string]bool) bool {
	owners := map[string]bool{}
	for _, suspects := range lists {
		if !certain[suspects[0]] && slices.Contains(suspects, id) {
			owners[suspects[0]] = true
		}
	}
	return len(owners) > 1
}
